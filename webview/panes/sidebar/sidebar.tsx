import type { JSX } from 'preact';
import { hasOpened } from '../../state/opening';
import type { Shown } from '../../state/song';
import { TrackState } from './track-state';
import { Tracks } from './tracks';
import { Variables } from './variables';

export function Sidebar({ song }: { song: Shown }): JSX.Element {
  const { tracks, variables, usesRandom } = song.listing;
  if (!hasOpened.value) return <div class="sidebar" />;
  return (
    <div class="sidebar" style={{ '--track-count': tracks.length }}>
      <Tracks song={song} />
      {(variables.length > 0 || usesRandom) && <Variables song={song} />}
      <TrackState song={song} />
    </div>
  );
}
