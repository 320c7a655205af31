import '@vscode/codicons/dist/codicon.css';
import './styles/base.css';
import './styles/toolkit.css';
import './styles/layout.css';
import './styles/widgets.css';
import './styles/hover.css';
import './styles/sidebar.css';
import './styles/code.css';
import './styles/roll.css';

import { effect } from '@preact/signals';
import { render } from 'preact';
import type { ToPage } from '../core/protocol/to-page';
import { listenToClipboard } from './actions/clipboard';
import { listenToKeys } from './actions/keyboard';
import { App } from './app';
import { appElement, tellHost } from './host';
import { receive } from './receive';
import { savedSongId, savedSteering } from './state/song';
import { audibleTracks } from './state/tracks';

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => receive(data));
tellHost({ type: 'ready', songId: savedSongId.value, steering: savedSteering.value });
effect(() => tellHost({ type: 'audibleTracks', mask: audibleTracks.value }));
listenToKeys();
listenToClipboard();
render(<App />, appElement);
