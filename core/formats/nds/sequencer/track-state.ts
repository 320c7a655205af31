import { hexOffset, signed } from '../../../base/numbers';
import { showPan } from '../../../kit/listing/music-terms';
import type { TrackState } from '../../../model/engine';
import { PITCH_PER_SEMITONE } from '../layout/driver-tables';
import { USE_INSTRUMENT } from '../layout/instruction';
import type { Track } from './track';
import { bendSemitones, panOf } from './track-settings';

const MODULATIONS: readonly string[] = ['vibrato', 'tremolo', 'auto-pan'];

function effectsOf(track: Track): string {
  const modulation = track.modDepth > 0 && MODULATIONS.at(track.modTarget);
  return [
    modulation && `${modulation} ${track.modDepth}`,
    track.portamento && 'portamento',
    track.sweep !== 0 && `sweep ${signed(track.sweep / PITCH_PER_SEMITONE)}`,
    track.tie && 'tie',
    track.isMuted && 'muted',
  ]
    .filter(Boolean)
    .join(', ');
}

function envelopeOf({ attack, decay, sustain, release }: Track): string {
  const stages = [attack, decay, sustain, release];
  if (stages.every((value) => value === USE_INSTRUMENT)) return '';
  return stages.map((value) => (value === USE_INSTRUMENT ? '-' : value)).join(' ');
}

function waitOf({ status, wait, awaitsSilence }: Track): string {
  if (status !== 'running') return '';
  return wait < 0 ? 'for good' : awaitsSilence ? 'for silence' : '';
}

/** Fields that have nothing to say are left out. */
export function stateOf(track: Track): TrackState {
  const entries = track.stack.entries();
  const calls = entries.filter(({ count }) => count === undefined).map(({ position }) => hexOffset(position));
  const loops = entries.flatMap(({ count }) =>
    count === undefined ? [] : count === 0 ? 'endless' : `${count} left`,
  );
  const fields: [name: string, value: string][] = [
    ['program', String(track.program)],
    ['volume', String(track.volume)],
    ['pan', showPan(panOf(track))],
    ['bend', signed(bendSemitones(track))],
    ['expression', track.expression === 127 ? '' : String(track.expression)],
    ['transpose', track.transpose === 0 ? '' : signed(track.transpose)],
    ['returns to', calls.reverse().join(', ')],
    ['loops', loops.join(', ')],
    ['effects', effectsOf(track)],
    ['ADSR', envelopeOf(track)],
    ['condition', track.testedVariables === 0 ? '' : String(track.condition)],
    ['waits', waitOf(track)],
  ];
  return {
    track: track.index,
    running: track.status === 'running',
    command: track.command,
    fields: fields.filter(([, value]) => value !== ''),
  };
}
