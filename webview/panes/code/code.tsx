import type { JSX } from 'preact';
import { shows } from '../../state/layout';
import { hasOpened } from '../../state/opening';
import { problems, showsProblems } from '../../state/problems';
import type { Shown } from '../../state/song';
import { Splitter } from '../../widgets/splitter';
import { DraftHint } from './draft-hint';
import { Hex } from './hex';
import { List } from './list';
import { Problems } from './problems';
import { Toolbar } from './toolbar';

/** The command list and the hex, with what they share. */
export function Code({ song }: { song: Shown }): JSX.Element {
  return (
    <section class="code" aria-label="Commands and bytes">
      <Toolbar song={song} />
      <div class="code-panes">
        <List song={song} />
        {shows('hex') && <Splitter label="Resize the hex" pane="hex" />}
        {shows('hex') && (hasOpened.value ? <Hex song={song} /> : <div class="hex" />)}
      </div>
      {showsProblems.value && problems.value.length > 0 && <Problems />}
      <DraftHint format={song.format} />
    </section>
  );
}
