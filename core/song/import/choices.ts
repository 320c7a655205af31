import * as v from 'valibot';

const whole = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const numeral = v.pipe(v.string(), v.regex(/^\d{1,5}$/, 'Expected a whole number as the name'));
const program = whole(0, 0x7fff);

const KEY_CHOICE = v.object({
  key: v.optional(whole(0, 127)),
  program: v.optional(program),
  omit: v.optional(v.boolean()),
});

const PART_CHOICE = v.object({
  omit: v.optional(v.boolean()),
  /** Where the source is wrong about it. */
  drums: v.optional(v.boolean()),
  /** Semitones. */
  transpose: v.optional(whole(-96, 96)),
  /** For all of the part, whichever programs the source gives it. */
  program: v.optional(program),
  /** By the source's program, for a part that has several. */
  programs: v.optional(v.record(numeral, program)),
  /** By the source's key. These are not transposed. */
  keys: v.optional(v.record(numeral, KEY_CHOICE)),
});

/** What the user decided about one source and one target format. */
export const CHOICES = v.object({
  /** Which song of a type 2 file, from 0. */
  song: v.optional(whole(0, 0xffff)),
  pedal: v.optional(v.boolean()),
  loop: v.optional(v.picklist(['marked', 'snapped', 'whole', 'cc2', 'none'])),
  dsControllers: v.optional(v.picklist(['usual', 'all', 'none'])),
  /** The most bytes that a bank made from a SoundFont may take. */
  budget: v.optional(whole(1, 2 ** 30)),
  /** By the part's number plus 1, which is how a DAW numbers channels. */
  parts: v.optional(v.record(numeral, PART_CHOICE)),
});

export type Choices = v.InferOutput<typeof CHOICES>;
export type PartChoice = v.InferOutput<typeof PART_CHOICE>;
export type KeyChoice = v.InferOutput<typeof KEY_CHOICE>;
