import type { JSX } from 'preact';
import { clockTime, plural } from '../../../core/base/numbers';
import type { ListedSong, SongLength } from '../../../core/protocol/to-page';
import { Icon } from '../../controls';
import { playSong, songLengths } from '../../state/song-list';
import type { SongGroup } from '../../state/song-order';
import {
  extendSongsTo,
  selectedSongIds,
  selectSong,
  selectSongs,
  toggleSong,
} from '../../state/song-selection';
import { cursorGroup, cursorLine, fold, isFolded } from './song-lines';

function lengthText(length?: SongLength): string {
  if (!length) return '';
  if (length.seconds === undefined) return '–';
  return length.seconds < 9.95 ? `${length.seconds.toFixed(1)} s` : clockTime(length.seconds, 0);
}

/** The number that ends an id such as "arc0_12". */
const numberIn = (id: string): string => /\d+$/.exec(id)?.[0] ?? '';

function select(id: string, { shiftKey, ctrlKey, metaKey }: MouseEvent): void {
  cursorGroup.value = undefined;
  if (shiftKey) extendSongsTo(id);
  else if (ctrlKey || metaKey) toggleSong(id);
  else selectSong(id);
}

export function SongRow({ song, line }: { song: ListedSong; line: number }): JSX.Element {
  const { id, name, bankName } = song;
  const length = songLengths.value.get(id);
  const isSelected = selectedSongIds.value.has(id);
  return (
    <div
      class={line === cursorLine.value ? 'line song cursor' : 'line song'}
      id={`song-${line}`}
      role="option"
      aria-selected={isSelected}
      title={`${name}\nId: ${id}${bankName && `\nBank: ${bankName}`}${length?.loops ? '\nIt loops' : ''}\nEnter or a double click plays it`}
      onClick={(event) => select(id, event)}
      onContextMenu={() => isSelected || selectSong(id)}
      onDblClick={() => playSong(id)}
    >
      <span class="muted song-number">{numberIn(id)}</span>
      <span class="clipped song-name">{name}</span>
      <span class="clipped muted song-bank">{bankName}</span>
      <span class="muted song-length">{lengthText(length)}</span>
      <Icon name={length?.loops ? 'sync' : 'blank'} class="muted" />
    </div>
  );
}

export function selectGroup({ songs }: SongGroup): void {
  selectSongs(songs.map(({ id }) => id));
}

/** With no line, it is the copy that stays in view above a long group. */
export function GroupRow({ group, line }: { group: SongGroup; line?: number }): JSX.Element {
  const folded = isFolded(group.name);
  const name = group.name || 'Sequences';
  const about = `${name}, ${plural(group.songs.length, 'song')}, ${folded ? 'folded' : 'unfolded'}`;
  const aria =
    line === undefined
      ? { 'aria-hidden': true }
      : ({ id: `song-${line}`, role: 'option', 'aria-selected': false } as const);
  return (
    <div
      {...aria}
      class={line === cursorLine.value ? 'line song-group cursor' : 'line song-group'}
      title={`${about} (Left, Right)`}
      onClick={() => {
        cursorGroup.value = group.name;
        fold(group.name, !folded);
      }}
      onContextMenu={() => selectGroup(group)}
    >
      <Icon name={folded ? 'chevron-right' : 'chevron-down'} />
      <span class="clipped">{name}</span>
      <span class="muted">{group.songs.length}</span>
      <span class="unseen">{folded ? 'folded' : 'unfolded'}</span>
    </div>
  );
}
