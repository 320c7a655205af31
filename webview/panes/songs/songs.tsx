import type { JSX } from 'preact';
import { useCallback, useLayoutEffect } from 'preact/hooks';
import { clockTime } from '../../../core/base/numbers';
import type { FileSummary, SongLength } from '../../../core/protocol/to-page';
import { consume, keyName, tooltipOf } from '../../actions/action';
import { FILE } from '../../actions/file-actions';
import { SONG_MENU } from '../../actions/menus';
import { Icon } from '../../controls';
import { tellHost } from '../../host';
import { focusOn } from '../../state/layout';
import { file } from '../../state/song';
import {
  chooseSong,
  currentSongId,
  listedSongs,
  playSong,
  songLengths,
  songQuery,
} from '../../state/song-list';
import { openMenu } from '../../widgets/menu';
import { Section } from '../../widgets/section';
import { lineAfterKey, useScroller, VirtualList } from '../../widgets/virtual-list';

function lengthText(length?: SongLength): string {
  if (!length) return '';
  if (length.seconds === undefined) return '–';
  return length.seconds < 9.95 ? `${length.seconds.toFixed(1)} s` : clockTime(length.seconds, 0);
}

function SongLine({ song, line }: { song: FileSummary['songs'][number]; line: number }): JSX.Element {
  const { id, name, bankName } = song;
  const length = songLengths.value.get(id);
  return (
    <div
      class="line song"
      id={`song-${line}`}
      role="option"
      aria-selected={id === currentSongId.value}
      title={`${name}\nId: ${id}${bankName && `\nBank: ${bankName}`}\nEnter or a double click plays it`}
      onClick={() => chooseSong(id)}
      onContextMenu={() => chooseSong(id)}
      onDblClick={() => playSong(id)}
    >
      <span class="clipped song-name">{name}</span>
      <span class="clipped muted song-bank">{bankName}</span>
      <span class="muted song-length">{lengthText(length)}</span>
      <Icon name={length?.loops ? 'sync' : 'blank'} class="muted" />
    </div>
  );
}

export function Songs(): JSX.Element {
  const scroller = useScroller();
  const songs = listedSongs.value;
  const total = file.value?.songs.length ?? 0;
  const current = songs.findIndex(({ id }) => id === currentSongId.value);
  useLayoutEffect(() => scroller.reveal(Math.max(0, current), 'nearest'), [scroller, current, songs]);

  const wantLengths = useCallback(
    (first: number, end: number) => {
      const songIds = songs.slice(first, end).flatMap(({ id }) => (songLengths.peek().has(id) ? [] : id));
      if (songIds.length > 0) tellHost({ type: 'wantLengths', songIds });
    },
    [songs],
  );

  const handleKey = (event: KeyboardEvent): void => {
    const key = keyName(event);
    const isSearching = event.target instanceof HTMLInputElement;
    if (isSearching && key === 'Escape') {
      songQuery.value = '';
      focusOn('songs');
    }
    if (songs.length === 0 || (isSearching && key !== 'Down' && key !== 'Enter')) return;
    const line = isSearching ? Math.max(0, current) : lineAfterKey(key, current, scroller);
    if (key === 'Enter') playSong(songs[Math.max(0, current)].id);
    else if (line !== undefined) chooseSong(songs[line].id);
    else return;
    consume(event);
    focusOn('songs');
  };

  return (
    <Section
      id="songs"
      title="Songs"
      detail={songs.length < total ? `${songs.length} of ${total}` : String(total)}
    >
      <input
        type="text"
        class="song-search"
        data-focus="song-search"
        placeholder="Search names and banks"
        aria-label={FILE.searchSongs.title}
        title={tooltipOf(FILE.searchSongs)}
        value={songQuery.value}
        onInput={(event) => (songQuery.value = event.currentTarget.value)}
        onKeyDown={handleKey}
      />
      <VirtualList
        class="song-list"
        role="listbox"
        aria-label="Songs"
        aria-activedescendant={current < 0 ? undefined : `song-${current}`}
        data-focus="songs"
        scroller={scroller}
        count={songs.length}
        renderLine={(line) => <SongLine song={songs[line]} line={line} />}
        data-pane
        onContextMenu={(event) => openMenu(event, SONG_MENU)}
        onRange={wantLengths}
        onKeyDown={handleKey}
      >
        {songs.length === 0 && (
          <p class="empty">{total > 0 ? 'No song matches.' : 'This file holds no songs.'}</p>
        )}
      </VirtualList>
    </Section>
  );
}
