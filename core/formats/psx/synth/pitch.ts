import { CENTRE, FULL } from '../layout/messages';

/** The library tunes in these steps. */
export const STEPS_PER_SEMITONE = 128;
const STEPS_PER_OCTAVE = 12 * STEPS_PER_SEMITONE;
const HIGHEST_PITCH = 0x3fff;

const ratioOf = (steps: number): number => Math.floor(32768 * 2 ** (steps / STEPS_PER_OCTAVE));

/** The chip's pitch register, as the library rounds it. 0 steps give 4096, which plays a sample at 44100 Hz. */
export function pitchOf(steps: number): number {
  const octave = Math.floor(steps / STEPS_PER_OCTAVE);
  if (octave >= 2) return HIGHEST_PITCH;
  const within = steps - octave * STEPS_PER_OCTAVE;
  const fine = within % STEPS_PER_SEMITONE;
  const ratio = Math.floor((ratioOf(within - fine) * ratioOf(fine)) / 65536);
  return Math.max(1, Math.round(ratio * 2 ** (octave - 2)));
}

/** A bend's high byte in steps, for ranges in semitones. */
export function bendSteps(bend: number, down: number, up: number): number {
  const reach = (bend - CENTRE) * (bend < CENTRE ? down : up);
  if (reach < 0) return 2 * reach - 1;
  return STEPS_PER_SEMITONE * Math.floor(reach / (FULL - CENTRE)) + 2 * (reach % (FULL - CENTRE));
}
