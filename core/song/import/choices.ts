import * as v from 'valibot';
import { decodeText } from '../../base/decode-text';
import { baseName } from '../../base/file-names';
import { InputError, messageOf } from '../../model/diagnostic';

const VERSION = 1;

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

/** The files of a bank, and its name if they hold several; or a SoundFont to make one from. */
const BANK = v.union([
  v.object({ files: v.pipe(v.array(v.string()), v.nonEmpty()), name: v.optional(v.string()) }),
  v.object({ soundFont: v.string() }),
]);
export type StoredBank = v.InferOutput<typeof BANK>;

/** Where the editor last put the song. */
const DESTINATION = v.object({
  format: v.string(),
  file: v.string(),
  /** The song that it replaced, if the file is an archive. */
  song: v.optional(v.string()),
});

/** Paths count from the folder of this file, with forward slashes. */
const CHOICES_FILE = v.object({
  version: v.pipe(
    v.number(),
    v.maxValue(VERSION, 'A later release of Bytescore wrote this, so it cannot be read safely'),
  ),
  destination: v.optional(DESTINATION),
  /** By format. */
  banks: v.optional(v.record(v.string(), BANK), {}),
  /** By `targetKey`, since programs mean something else in each. */
  targets: v.optional(v.record(v.string(), CHOICES), {}),
});

export type ChoicesFile = v.InferOutput<typeof CHOICES_FILE>;
export type Destination = v.InferOutput<typeof DESTINATION>;

export const NO_CHOICES_FILE: ChoicesFile = { version: VERSION, banks: {}, targets: {} };

export function targetKey(formatId: string, makesBank: boolean): string {
  return makesBank ? `${formatId}+soundfont` : formatId;
}

/** Until there are choices for a SoundFont, those for a game's bank serve, but for its parts. */
export function storedChoices({ targets }: ChoicesFile, formatId: string, makesBank: boolean): Choices {
  const stored: Partial<typeof targets> = targets;
  return stored[targetKey(formatId, makesBank)] ?? { ...stored[formatId], parts: undefined };
}

export function choicesFileName(sourceName: string): string {
  return `${baseName(sourceName)}.import.json`;
}

/** Throws InputError, since to go on without the user's choices would give a wrong song. */
export function readChoicesFile(bytes: Uint8Array): ChoicesFile {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`The import's choices are not valid JSON: ${messageOf(error)}.`);
  }
  const result = v.safeParse(CHOICES_FILE, json, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new InputError(
    `The import's choices are wrong at "${v.getDotPath(issue) ?? 'the top'}". ${issue.message}.`,
  );
}

export function choicesFileText(file: ChoicesFile): string {
  return `${JSON.stringify(file, undefined, 2)}\n`;
}
