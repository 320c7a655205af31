import '@vscode/codicons/dist/codicon.css';
import './styles/base.css';
import './styles/code.css';
import './styles/hover.css';
import './styles/layout.css';
import './styles/roll.css';
import './styles/sidebar.css';
import './styles/songs.css';
import './styles/toolkit.css';
import './styles/widgets.css';

import { effect } from '@preact/signals';
import { render } from 'preact';
import { listenToClipboard } from './actions/clipboard';
import { listenToKeys } from './actions/keyboard';
import { App } from './app';
import { appElement, listenToHost, tellHost } from './host';
import { sayReady } from './opening-messages';
import { receive } from './receive';
import { shareSongSets } from './state/song-selection';
import { audibleTracks } from './state/tracks';

sayReady();
listenToHost(receive);
effect(() => tellHost({ type: 'audibleTracks', mask: audibleTracks.value }));
shareSongSets();
listenToKeys();
listenToClipboard();
render(<App />, appElement);
