import * as v from 'valibot';
import { decodeText } from '../../base/decode-text';
import { baseName } from '../../base/file-names';
import { InputError, messageOf } from '../../model/diagnostic';
import { CHOICES, type Choices } from './choices';

const VERSION = 1;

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
  /** The bank's files beside it are the import's own, so they may be written again. */
  wroteBank: v.optional(v.boolean()),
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
