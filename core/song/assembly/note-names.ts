const LETTER_SEMITONES = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 } as const;
const NOTE = /^([a-g])([ns#b]?)(m?)(\d)$/;

/** As decompiled games spell a note, with F for flat. */
const CONSTANT = /^pitch_([a-g])(f?)(?=\d$)/;

/** The MIDI note of `cn4`, `fs2` or `cnm1`, of the everyday `C4`, `F#2` or `Bb3`, or of `PITCH_BF3`. */
export function parseNote(name: string): number | undefined {
  const match = NOTE.exec(
    name.toLowerCase().replace(CONSTANT, (_, letter: string, flat: string) => letter + (flat && 'b')),
  );
  if (!match) return undefined;
  const [, letter, accidental, minus, digit] = match;
  const shift = accidental === 'b' ? -1 : accidental === 's' || accidental === '#' ? 1 : 0;
  const octave = minus ? -Number(digit) : Number(digit);
  return 12 * (octave + 1) + LETTER_SEMITONES[letter as keyof typeof LETTER_SEMITONES] + shift;
}
