import type { JSX } from 'preact';
import { useCallback, useLayoutEffect, useState } from 'preact/hooks';
import { tooltipOf } from '../../actions/action';
import { FILE } from '../../actions/file-actions';
import { SELECTED_SONGS_MENU, SONG_MENU, SONG_ORDER_MENU } from '../../actions/menus';
import { Button, Icon } from '../../controls';
import { tellHost } from '../../host';
import { file } from '../../state/song';
import {
  currentSongId,
  foundSongs,
  songLengths,
  songOrder,
  songQuery,
  unmeasuredSongs,
} from '../../state/song-list';
import { hasSeveralSongs, selectedSongIds, selectListedSongs } from '../../state/song-selection';
import { openMenu } from '../../widgets/menu';
import { LINE_HEIGHT, useScroller, VirtualList } from '../../widgets/virtual-list';
import { handleListKey, handleSearchKey } from './song-keys';
import { cursorLine, hasGroups, songLines, unfoldCurrentSong } from './song-lines';
import { GroupRow, selectGroup, SongRow } from './song-row';

/** Asks for the lengths of the lines in view, and then for those that the order needs. */
function wantLengths(first: number, end: number): void {
  const inView = songLines
    .peek()
    .slice(first, end)
    .flatMap(({ song }) => (song && !songLengths.peek().has(song.id) ? song : []));
  const songIds = [...new Set([...inView, ...unmeasuredSongs.peek()])].map(({ id }) => id);
  if (songIds.length > 0) tellHost({ type: 'wantLengths', songIds });
}

function Heading(): JSX.Element {
  const [found, total] = [foundSongs.value.length, file.value?.songs.length ?? 0];
  return (
    <div class="pane-heading">
      <span class="heading">Songs</span>
      <span class="muted clipped">{found < total ? `${found}/${total}` : total}</span>
      <Button
        class="text-button"
        label={`Sorted by ${songOrder.value}`}
        tooltip="Sort the songs"
        onClick={(event) => openMenu(event, SONG_ORDER_MENU)}
      >
        <span class="muted">by {songOrder.value}</span>
        <Icon name="chevron-down" />
      </Button>
    </div>
  );
}

/** Offers to export several songs, whether they were selected or found. */
function Foot(): JSX.Element | null {
  const [found, unmeasured] = [foundSongs.value.length, unmeasuredSongs.value.length];
  if (unmeasured > 0)
    return (
      <div class="pane-heading songs-foot muted">
        Measuring: {found - unmeasured} of {found}
      </div>
    );
  if (!hasSeveralSongs.value && (!songQuery.value.trim() || found < 2)) return null;
  const what = hasSeveralSongs.value ? `${selectedSongIds.value.size} selected` : `${found} found`;
  const offer = (event: MouseEvent): void => {
    if (!hasSeveralSongs.value) selectListedSongs();
    openMenu(event, SELECTED_SONGS_MENU);
  };
  return (
    <div class="pane-heading songs-foot">
      <span role="status">{what}</span>
      <Button
        class="text-button"
        label={`Export the ${what}`}
        tooltip="Export or extract these songs"
        onClick={offer}
      >
        Export
        <Icon name="chevron-down" />
      </Button>
    </div>
  );
}

function openSongMenu(event: MouseEvent): void {
  const here = songLines.value.at(cursorLine.value);
  if (event.button < 0 && here && !here.song) selectGroup(here.group);
  openMenu(event, hasSeveralSongs.value ? SELECTED_SONGS_MENU : SONG_MENU);
}

function SongList(): JSX.Element {
  const scroller = useScroller();
  const [topLine, setTopLine] = useState(0);
  const lines = songLines.value;
  const cursor = cursorLine.value;
  const isMeasuring = unmeasuredSongs.value.length > 0;
  useLayoutEffect(unfoldCurrentSong, [currentSongId.value]);
  useLayoutEffect(() => {
    // The heading that stays in view covers the top line.
    if (hasGroups.value) scroller.reveal(Math.max(0, cursor - 1), 'nearest');
    scroller.reveal(Math.max(0, cursor), 'nearest');
  }, [scroller, cursor, foundSongs.value]);
  const onRange = useCallback((first: number, end: number) => wantLengths(first, end), [lines, isMeasuring]);
  const top = hasGroups.value ? lines.at(topLine) : undefined;
  return (
    <div
      class="song-list"
      onContextMenu={openSongMenu}
      onScrollCapture={() => setTopLine(Math.floor(scroller.top / LINE_HEIGHT))}
    >
      {top?.song && <GroupRow group={top.group} />}
      <VirtualList
        role="listbox"
        aria-label="Songs"
        aria-multiselectable
        aria-activedescendant={cursor < 0 ? undefined : `song-${cursor}`}
        data-focus="songs"
        data-pane
        scroller={scroller}
        count={lines.length}
        renderLine={(line) => {
          const { group, song } = lines[line];
          return song ? <SongRow song={song} line={line} /> : <GroupRow group={group} line={line} />;
        }}
        onRange={onRange}
        onKeyDown={(event) => handleListKey(event, scroller)}
      />
      {lines.length === 0 && (
        <p class="empty">{file.value?.songs.length ? 'No song matches.' : 'This file holds no songs.'}</p>
      )}
    </div>
  );
}

export function Songs(): JSX.Element {
  return (
    <section class="songs" aria-label="Songs">
      <Heading />
      <input
        type="text"
        class="song-search"
        data-focus="song-search"
        placeholder="Search names and banks"
        aria-label={FILE.searchSongs.title}
        title={tooltipOf(FILE.searchSongs)}
        value={songQuery.value}
        onInput={(event) => (songQuery.value = event.currentTarget.value)}
        onKeyDown={handleSearchKey}
      />
      <SongList />
      <Foot />
    </section>
  );
}
