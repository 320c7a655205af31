import type { JSX } from 'preact';
import { InstrumentsView } from '../instruments/view';
import { Roll } from '../roll/roll';
import { showsDocumentation } from '../state/hover';
import { importView, showsParts } from '../state/import';
import { layout, showsInstruments } from '../state/layout';
import { hasOpened } from '../state/opening';
import { shown } from '../state/song';
import { Splitter } from '../widgets/splitter';
import { Code } from './code/code';
import { Documentation } from './documentation';
import { Parts } from './import/parts';
import { Failure } from './messages';
import { Sidebar } from './sidebar/sidebar';
import { Songs } from './songs/songs';

export function Panes(): JSX.Element {
  const song = shown.value;
  const { songs, sidebar, roll, hex, isSidebarShort } = layout.value;
  const parts = song && showsParts.value && importView.value;
  const Upper = showsInstruments.value ? InstrumentsView : Roll;
  const sizes = {
    '--songs-width': `${songs}px`,
    '--sidebar-width': `${sidebar}px`,
    '--roll-height': `${roll}px`,
    '--hex-width': `${hex}px`,
  };
  return (
    <main class="panes" data-short-sidebar={isSidebarShort} style={sizes}>
      {songs > 0 && <Songs />}
      {songs > 0 && <Splitter label="Resize the song list" pane="songs" />}
      {song && sidebar > 0 && <Sidebar song={song} />}
      {song && sidebar > 0 && <Splitter label="Resize the sidebar" pane="sidebar" />}
      {song && (
        <div class="upper-panes">
          {roll > 0 && (hasOpened.value ? <Upper /> : <div class="roll" />)}
          {showsDocumentation.value && <Documentation song={song} />}
        </div>
      )}
      {song && roll > 0 && <Splitter label="Resize the piano roll" pane="roll" />}
      {parts ? <Parts view={parts} /> : song ? <Code song={song} /> : <Failure />}
    </main>
  );
}
