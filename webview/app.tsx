import type { JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../core/model/diagnostic';
import { useFocusKeeping } from './focus';
import { Code } from './panes/code/code';
import { HoverCard } from './panes/hover-card';
import { KeyHelp } from './panes/key-help';
import { Banners, Crash, Failure, Loading } from './panes/messages';
import { Sidebar } from './panes/sidebar/sidebar';
import { StatusBar } from './panes/status-bar';
import { Transport } from './panes/transport';
import { Roll } from './roll/roll';
import {
  hexWidth,
  rollHeight,
  showsKeys,
  showsRoll,
  showsSidebar,
  sidebarWidth,
  songsHeight,
} from './state/layout';
import { hasOpened } from './state/opening';
import { failure, fault, shown } from './state/song';
import { hasSongList } from './state/song-list';
import { Menu } from './widgets/menu';
import { Splitter } from './widgets/splitter';

const pixels = (size?: number): string | undefined => (size === undefined ? undefined : `${size}px`);

function Panes(): JSX.Element {
  const song = shown.value;
  const hasRoll = song !== undefined && showsRoll.value;
  const sizes = {
    '--sidebar-width': pixels(sidebarWidth.value),
    '--roll-height': pixels(rollHeight.value),
    '--hex-width': pixels(hexWidth.value),
    '--songs-height': pixels(songsHeight.value),
  };
  return (
    <main class="panes" data-sidebar={showsSidebar.value} data-roll={hasRoll} style={sizes}>
      {showsSidebar.value && <Sidebar />}
      {showsSidebar.value && (
        <Splitter class="sidebar-splitter" label="Resize the sidebar" size={sidebarWidth} pane="left" />
      )}
      {hasRoll && (hasOpened.value ? <Roll /> : <div class="roll" />)}
      {hasRoll && (
        <Splitter class="roll-splitter" label="Resize the piano roll" size={rollHeight} pane="above" />
      )}
      {song ? <Code song={song} /> : <Failure />}
    </main>
  );
}

export function App(): JSX.Element {
  const caught: unknown = useErrorBoundary()[0];
  useFocusKeeping(shown.value !== undefined);
  if (caught !== undefined) return <Crash detail={messageOf(caught)} />;
  if (fault.value !== undefined) return <Crash detail={fault.value} />;
  if (!shown.value && !failure.value) return <Loading />;
  if (!shown.value && !hasSongList.value) return <Failure />;
  return (
    <div class="editor">
      <Transport />
      <Banners />
      <Panes />
      <StatusBar />
      <HoverCard />
      <Menu />
      {showsKeys.value && <KeyHelp />}
    </div>
  );
}
