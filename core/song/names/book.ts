import * as v from 'valibot';
import { InputError, messageOf } from '../../model/diagnostic';
import { NAME_PATTERN } from '../assembly/tokens';

const VERSION = 1;
const LONGEST_NAME = 100;
const MOST_BYTES = 4 << 20;

const short = v.maxLength<string, number, string>(
  LONGEST_NAME,
  `A name has at most ${LONGEST_NAME} characters.`,
);

/** For songs and tracks. */
export const TITLE = v.pipe(
  v.string(),
  short,
  v.regex(/^[^\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+$/u, 'A name is one line of text.'),
);

/** As assembly text spells one. */
export const LABEL = v.pipe(
  v.string(),
  short,
  v.regex(
    new RegExp(`^${NAME_PATTERN}$`, 'u'),
    'A label starts with a letter or "_", and goes on in letters and digits.',
  ),
);

/** As the debugger's expressions spell one. */
export const VARIABLE = v.pipe(
  v.string(),
  short,
  v.regex(
    /^[\p{L}_][\p{L}\p{N}_]*$/u,
    'A variable starts with a letter or "_", and goes on in letters and digits.',
  ),
  v.check(
    (name) => !/^var\d+$/i.test(name),
    'A name like var0 always stands for the variable of that number.',
  ),
);

const numeral = v.pipe(v.string(), v.regex(/^\d{1,3}$/));

const placedLabel = v.looseObject({
  name: LABEL,
  offset: v.pipe(v.string(), v.regex(/^0x[\da-f]{1,8}$/i)),
  /** See `contextAt`. Without it, the label is at its offset whatever is there. */
  context: v.optional(v.pipe(v.string(), v.maxLength(LONGEST_NAME))),
});
export type PlacedLabel = v.InferOutput<typeof placedLabel>;

const songNames = v.looseObject({
  id: v.string(),
  name: v.optional(TITLE),
  tracks: v.optional(v.record(numeral, TITLE)),
  variables: v.optional(v.record(numeral, VARIABLE)),
  labels: v.optional(v.array(placedLabel)),
});
export type SongNames = v.InferOutput<typeof songNames>;

const nameBook = v.looseObject({ version: v.literal(VERSION), songs: v.array(songNames) });

/** The names that a user has given to things in one file. Fields that are not known are kept. */
export type NameBook = v.InferOutput<typeof nameBook>;

export const EMPTY_BOOK: NameBook = { version: VERSION, songs: [] };

/** Throws InputError if the text is no such book. */
export function readBook(text: string): NameBook {
  if (text.length > MOST_BYTES)
    throw new InputError(`It is longer than the limit of ${MOST_BYTES} characters.`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`It is not JSON: ${messageOf(error)}`);
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), json))
    throw new InputError('It was written by a later version of Bytescore.');
  const parsed = v.safeParse(nameBook, json, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new InputError(`At ${v.getDotPath(issue) ?? 'its start'}: ${issue.message}`);
}

/** One value a line and in a fixed order, so that git can merge two people's names. */
export function bookText(book: NameBook): string {
  const songs = book.songs.toSorted((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }));
  return `${JSON.stringify({ ...book, songs }, undefined, 2)}\n`;
}

/** The book with one song's names changed. What that leaves empty is dropped. */
export function withSongNames(book: NameBook, id: string, change: (names: SongNames) => SongNames): NameBook {
  const { name, tracks, variables, labels, ...rest } = change(
    book.songs.find((song) => song.id === id) ?? { id },
  );
  const isUsed = ([, value]: [string, unknown]): boolean => Object.keys(value ?? {}).length > 0;
  const sorted = labels?.toSorted((a, b) => Number(a.offset) - Number(b.offset));
  const own = Object.entries({ name, tracks, variables, labels: sorted }).filter(isUsed);
  const others = book.songs.filter((song) => song.id !== id);
  const isEmpty = own.length === 0 && Object.keys(rest).length === 1;
  return { ...book, songs: isEmpty ? others : [...others, { ...rest, ...Object.fromEntries(own) }] };
}
