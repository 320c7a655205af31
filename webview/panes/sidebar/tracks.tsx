import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { hasTrack } from '../../../core/model/engine';
import type { TrackInfo } from '../../../core/model/listing';
import { consume, keyName } from '../../actions/action';
import { TRACK_MENU } from '../../actions/menus';
import { stepTrack } from '../../actions/track-actions';
import { showTrack } from '../../state/selection';
import type { Shown } from '../../state/song';
import { liveTrack } from '../../state/sounding';
import { trackColour } from '../../state/theme';
import { stateOf } from '../../state/track-states';
import {
  audibleTracks,
  chooseTrack,
  mutedTracks,
  selectedTrack,
  soloTracks,
  toggleMute,
  toggleSolo,
} from '../../state/tracks';
import { openMenu } from '../../widgets/menu';
import { Section } from '../../widgets/section';

const SUMMARY_FIELDS = 3;
const METER_RANGE_DB = 48;
const METER_STEPS = 40;

function Meter({ track }: { track: number }): JSX.Element {
  const filled = useComputed(() => {
    const level = hasTrack(audibleTracks.value, track) ? (liveTrack(track)?.level ?? 0) : 0;
    return Math.round(Math.max(0, 1 + (20 * Math.log10(level)) / METER_RANGE_DB) * METER_STEPS) / METER_STEPS;
  });
  return (
    <div class="meter" aria-hidden="true">
      <div style={{ transform: `scaleX(${Math.min(1, filled.value)})` }} />
    </div>
  );
}

/** A field that does not fit is left out whole. */
function Summary({ track }: { track: number }): JSX.Element {
  const text = useComputed(() => {
    const state = stateOf(track);
    if (typeof state === 'string') return state;
    return state.fields
      .slice(0, SUMMARY_FIELDS)
      .map(([name, value]) => (name === 'instrument' && /^[A-Z]/.test(value) ? value : `${name} ${value}`))
      .join('\n · ');
  });
  return (
    <span class="muted track-summary" role="gridcell">
      {text.value.split('\n').map((field, index) => (
        <span key={index}>{field}</span>
      ))}
    </span>
  );
}

interface SwitchProps {
  readonly verb: 'Mute' | 'Solo';
  readonly track: TrackInfo;
  readonly mask: number;
  readonly toggle: (track: number) => void;
}

/** Tab passes these by: M and S do the same for the selected track. */
function TrackSwitch({ verb, track, mask, toggle }: SwitchProps): JSX.Element {
  return (
    <button
      class={`track-switch ${verb.toLowerCase()}`}
      tabIndex={-1}
      title={`${verb} (${verb[0]})`}
      aria-label={`${verb} ${track.name}`}
      aria-pressed={hasTrack(mask, track.index)}
      onDblClick={(event) => event.stopPropagation()}
      onClick={(event) => {
        event.stopPropagation();
        toggle(track.index);
      }}
    >
      {verb[0]}
    </button>
  );
}

function TrackRow({ track }: { track: TrackInfo }): JSX.Element {
  const { index, name } = track;
  return (
    <div
      class={hasTrack(audibleTracks.value, index) ? 'track' : 'track silent'}
      id={`track-${index}`}
      role="row"
      aria-selected={index === selectedTrack.value}
      style={{ '--track': trackColour(index) }}
      title={`${name}. A double click goes to its commands.`}
      onClick={() => chooseTrack(index)}
      onContextMenu={() => chooseTrack(index)}
      onDblClick={() => showTrack(index)}
    >
      <span class="clipped track-name" role="gridcell">
        {name}
      </span>
      <Meter track={index} />
      <Summary track={index} />
      <span class="track-switches" role="gridcell">
        <TrackSwitch verb="Mute" track={track} mask={mutedTracks.value} toggle={toggleMute} />
        <TrackSwitch verb="Solo" track={track} mask={soloTracks.value} toggle={toggleSolo} />
      </span>
    </div>
  );
}

function handleKey(event: KeyboardEvent): void {
  const key = keyName(event);
  if (key === 'Up' || key === 'Down') stepTrack(key === 'Up' ? -1 : 1);
  else if (key === 'Enter' && selectedTrack.value !== undefined) showTrack(selectedTrack.value);
  else return;
  consume(event);
}

function TrackList({ tracks }: { tracks: readonly TrackInfo[] }): JSX.Element {
  const selectedId = `track-${selectedTrack.value ?? 0}`;
  useLayoutEffect(
    () => document.getElementById(selectedId)?.scrollIntoView({ block: 'nearest' }),
    [selectedId],
  );
  if (tracks.length === 0) return <p class="empty">No track could be read.</p>;
  return (
    <div
      class="track-list"
      role="grid"
      aria-label="Tracks"
      aria-activedescendant={selectedId}
      tabIndex={0}
      data-pane
      onKeyDown={handleKey}
      onContextMenu={(event) => openMenu(event, TRACK_MENU)}
    >
      {tracks.map((track) => (
        <TrackRow key={track.index} track={track} />
      ))}
    </div>
  );
}

export function Tracks({ song }: { song: Shown }): JSX.Element {
  const { tracks } = song.listing;
  return (
    <Section id="tracks" title="Tracks" detail={String(tracks.length)}>
      <TrackList tracks={tracks} />
    </Section>
  );
}
