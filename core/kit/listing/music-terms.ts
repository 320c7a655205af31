import { decimal, plural, signed } from '../../base/numbers';
import type { ValueContext } from '../../model/opcode';

const PITCH_CLASSES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/** A MIDI note's name; 60 is C4. */
export function noteName(midiKey: number): string {
  const octave = Math.floor(midiKey / 12);
  return `${PITCH_CLASSES[midiKey - octave * 12]}${octave - 1}`;
}

/** A MIDI note as assembly text spells it: `cn4`, `fs2`, `cnm1`. */
export function noteSpelling(midiKey: number): string {
  return noteName(midiKey)
    .toLowerCase()
    .replace(/^([a-g])(#?)/, (_, letter: string, sharp: string) => letter + (sharp ? 's' : 'n'))
    .replace('-', 'm');
}

/** Lengths are in 96ths of a quarter note, which makes every named one a whole number. */
const PARTS_PER_QUARTER = 96;
const NAMED_LENGTHS = new Map<number, string>(
  ['whole', 'half', 'quarter', 'eighth', '16th', '32nd', '64th'].flatMap((name, halvings) => {
    const parts = (4 * PARTS_PER_QUARTER) >> halvings;
    return [
      [parts, `${name} note`],
      [(parts * 3) / 2, `dotted ${name}`],
      [(parts * 2) / 3, `${name} triplet`],
    ] as const;
  }),
);

/** "dotted eighth", "5 beats", or in ticks where there is no beat. */
export function showDuration(
  ticks: number,
  { ticksPerQuarter }: Pick<ValueContext, 'ticksPerQuarter'>,
): string {
  if (ticksPerQuarter <= 0 || ticks <= 0) return plural(ticks, 'tick');
  const beats = ticks / ticksPerQuarter;
  const named = NAMED_LENGTHS.get((ticks * PARTS_PER_QUARTER) / ticksPerQuarter);
  return named ?? (beats < 0.1 ? plural(ticks, 'tick') : plural(Number(beats.toFixed(2)), 'beat'));
}

export function showSeconds(seconds: number, places = 2): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${decimal(seconds, places)} s`;
}

/** What a jump does, by how far it leads. */
export function showJump({ rowsAhead }: ValueContext): string {
  if (rowsAhead === undefined) return 'Go on elsewhere';
  if (rowsAhead === 0) return 'Stay here for ever';
  if (rowsAhead === 1) return 'Go on with the next command';
  return rowsAhead > 0
    ? `Skip ${plural(rowsAhead - 1, 'command')}`
    : `Go back ${plural(-rowsAhead, 'command')}`;
}

export function showTimes(count: number): string {
  return count === 1 ? 'once' : count === 2 ? 'twice' : `${count} times`;
}

/** For 0-127 with 64 in the centre. */
export function showPan(value: number): string {
  if (value === 64) return 'centre';
  const share = value < 64 ? (64 - value) / 64 : Math.min(1, (value - 64) / 63);
  return `${Math.round(share * 100)}% ${value < 64 ? 'left' : 'right'}`;
}

export function showSemitones(semitones: number): string {
  return `${signed(semitones)} ${Math.abs(semitones) === 1 ? 'semitone' : 'semitones'}`;
}

/** A linear gain, where 1 is full level. */
export function showGain(gain: number): string {
  return gain > 0 ? `${decimal(20 * Math.log10(gain), 1)} dB` : 'silent';
}

export function showMicrosecondsPerQuarter(microseconds: number): string {
  return microseconds > 0 ? `${decimal(60_000_000 / microseconds)} BPM` : 'no time at all';
}
