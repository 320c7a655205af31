import type { JSX } from 'preact';
import { layout } from '../../state/layout';
import { hasOpened } from '../../state/opening';
import type { Shown } from '../../state/song';
import { SongRecord } from './record';
import { TrackState } from './track-state';
import { Tracks } from './tracks';
import { Variables } from './variables';

/** Pixels. Tracks take two lines each while that leaves room for a few lines of what follows them. */
const TALL_TRACK = 38;
const ROOM_FOR_THE_REST = 140;

export function Sidebar({ song }: { song: Shown }): JSX.Element {
  const { tracks, variables, usesRandom } = song.listing;
  if (!hasOpened.value) return <div class="sidebar" />;
  const isCompact = tracks.length * TALL_TRACK + ROOM_FOR_THE_REST > layout.value.sidebarHeight;
  return (
    <div class={isCompact ? 'sidebar compact' : 'sidebar'}>
      <SongRecord />
      <Tracks song={song} />
      {(variables.length > 0 || usesRandom) && <Variables song={song} />}
      <TrackState song={song} />
    </div>
  );
}
