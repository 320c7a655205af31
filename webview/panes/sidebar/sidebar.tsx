import type { JSX } from 'preact';
import { songsHeight } from '../../state/layout';
import { hasOpened } from '../../state/opening';
import { file, shown } from '../../state/song';
import { hasSongList } from '../../state/song-list';
import { Splitter } from '../../widgets/splitter';
import { Songs } from './songs';
import { TrackState } from './track-state';
import { Tracks } from './tracks';
import { Variables } from './variables';

export function Sidebar(): JSX.Element {
  const song = hasOpened.value ? shown.value : undefined;
  return (
    <aside
      class="sidebar"
      aria-label="Songs and tracks"
      style={{
        '--song-count': Math.max(2, file.value?.songs.length ?? 0),
        '--track-count': song?.listing.tracks.length,
      }}
    >
      {hasSongList.value && <Songs />}
      {hasSongList.value && (
        <Splitter class="songs-splitter" label="Resize the song list" size={songsHeight} pane="above" />
      )}
      {song && <Tracks song={song} />}
      {song && <TrackState song={song} />}
      {song && (song.listing.variables.length > 0 || song.listing.usesRandom) && <Variables song={song} />}
    </aside>
  );
}
