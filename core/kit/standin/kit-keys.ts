import { PERCUSSION } from './catalogue';

export const FIRST_KIT_KEY = 35;
const LAST_KIT_KEY = 87;
const BASIC_OCTAVE = 36;
/** Closed, pedal and open. */
export const HI_HAT_KEYS: readonly number[] = [42, 44, 46];

/** By pitch class. Neither has a cymbal or a tom, which would swamp a song if struck on every 16th. */
const LOW_PERCUSSION = [36, 37, 38, 39, 40, 42, 42, 42, 44, 46, 44, 42];
const HIGH_PERCUSSION = [70, 61, 62, 63, 64, 42, 54, 69, 76, 82, 77, 44];
const FIRST_HIGH_KEY = 48;

/** The General MIDI drum that a MIDI note plays in an unpitched sound. Outside the kit, its basic octave repeats. */
export function kitKeyFor(id: string, key: number): number {
  if (id === PERCUSSION) return (key < FIRST_HIGH_KEY ? LOW_PERCUSSION : HIGH_PERCUSSION)[key % 12];
  return key >= FIRST_KIT_KEY && key <= LAST_KIT_KEY ? key : BASIC_OCTAVE + (key % 12);
}
