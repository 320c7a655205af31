import type { JSX } from 'preact';
import { jumpTo } from '../../state/selection';
import { offsetText, type Shown } from '../../state/song';
import { Link } from '../../widgets/link';

/** Says so when the value that the user has given a variable is never read. */
export function Overwritten({ song, index }: { song: Shown; index: number }): JSX.Element | null {
  const offset = song.listing.trace?.overwritten[index];
  if (offset === undefined || !(index in song.song.steering.variables)) return null;
  return (
    <p class="overwritten" role="status">
      No effect: the song sets it at{' '}
      <Link tooltip="Go to that command" onFollow={() => jumpTo(offset)}>
        {offsetText(offset)}
      </Link>{' '}
      before it reads it.
    </p>
  );
}
