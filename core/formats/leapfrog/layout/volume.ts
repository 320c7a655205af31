import { lastAtMost } from '../../../base/lookup';
import { MIDI_MAX } from '../../../kit/dsp/midi-units';

/** A voice adds its sample times its register over this to the mix. */
const REGISTER_SCALE = 131072;

/** The driver looks a volume up in a table, by half of it. These entries were measured in an emulator. */
const MEASURED: readonly (readonly [entry: number, register: number])[] = [
  [8, 7598],
  [16, 9302],
  [32, 13264],
  [40, 15884],
  [50, 20502],
  [60, 28064],
  [63, 32542],
];
/** All volumes below 16 share one entry, so even 0 is heard. */
const QUIETEST = { below: 16, entry: 4 };

/** The volume register for a volume. Between measured entries, and below them, it moves evenly in dB. */
function registerFor(volume: number): number {
  const entry = volume < QUIETEST.below ? QUIETEST.entry : Math.min(volume, MIDI_MAX) >> 1;
  const at = Math.max(
    0,
    lastAtMost(MEASURED.slice(0, -1), entry, ([measured]) => measured),
  );
  const [[lowEntry, low], [highEntry, high]] = [MEASURED[at], MEASURED[at + 1]];
  return low * (high / low) ** ((entry - lowEntry) / (highEntry - lowEntry));
}

/** What a voice's samples are scaled by. */
export function gainFor(volume: number): number {
  return registerFor(volume) / REGISTER_SCALE;
}

export const LOUDEST = gainFor(MIDI_MAX);

/** The velocity that is as loud in General MIDI, where the level goes with its square. */
export function velocityFor(volume: number): number {
  return MIDI_MAX * Math.sqrt(gainFor(volume) / LOUDEST);
}
