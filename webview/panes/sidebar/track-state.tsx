import type { JSX } from 'preact';
import { STAND_IN_SOUNDS } from '../../../core/kit/standin/catalogue';
import { chooseStandIn } from '../../actions/track-actions';
import { Select } from '../../controls';
import { heardSteering } from '../../state/playback';
import type { Shown } from '../../state/song';
import { isBeforePlayback, stateOf } from '../../state/track-states';
import { selectedTrack } from '../../state/tracks';
import { Section } from '../../widgets/section';

/** Characters. A longer name and value take a whole line. */
const HALF_LINE = 14;

function StandInPicker({ song, track }: { song: Shown; track: number }): JSX.Element {
  const chosen = song.song.steering.standIns[track] as string | undefined;
  const guess = STAND_IN_SOUNDS.find(
    ({ id }) => chosen === undefined && id === heardSteering.value?.standIns[track],
  );
  return (
    <label class="field wide stand-in">
      <span class="muted">Sound</span>
      <Select
        label="Stand-in sound"
        tooltip="The sound that stands in for this track’s instruments (D switches drums on and off)"
        value={chosen ?? ''}
        options={[
          { id: '', name: guess ? `Automatic: ${guess.name.toLowerCase()}` : 'Automatic' },
          ...STAND_IN_SOUNDS,
        ]}
        onChange={(id) => chooseStandIn(track, id)}
      />
    </label>
  );
}

function Fields({ track }: { track: number }): JSX.Element {
  const state = stateOf(track);
  if (typeof state === 'string') return <p class="empty wide">{state}</p>;
  return (
    <>
      {[...state.fields, ...(state.running || isBeforePlayback.value ? [] : [['state', 'stopped']])].map(
        ([name, value]) => (
          <div
            key={name}
            class={name.length + value.length > HALF_LINE ? 'field wide' : 'field'}
            title={`${name}: ${value}`}
          >
            <span class="muted">{name}</span>
            <span class="field-value">{value}</span>
          </div>
        ),
      )}
    </>
  );
}

export function TrackState({ song }: { song: Shown }): JSX.Element | null {
  const track = song.listing.tracks.find(({ index }) => index === selectedTrack.value);
  if (!track) return null;
  return (
    <Section
      id="track-state"
      title="State"
      detail={`${track.name}, at ${isBeforePlayback.value ? 'its first note' : 'the playhead'}`}
    >
      <div class="fields" role="group" aria-label={`State of ${track.name}`} tabIndex={0}>
        {(song.sound.kind === 'standIn' || song.sound.kind === 'soundFont') && (
          <StandInPicker song={song} track={track.index} />
        )}
        <Fields track={track.index} />
      </div>
    </Section>
  );
}
