import * as v from 'valibot';
import { quoted } from '../../base/quoted';
import type { Archive, SongEntry } from '../../model/archive';
import type { Listing } from '../../model/listing';
import { placedLabel } from './anchors';
import { labelsFor, songNamesOf } from './apply';
import { LABEL, type NameBook, TITLE, VARIABLE, withSongNames } from './book';

/** Something that can be given a name. A label's index is its offset. */
export interface Nameable {
  readonly kind: 'label' | 'variable' | 'track' | 'song';
  readonly index: number;
}

/** One song as it is shown, and the names that it has so far. */
export interface Naming {
  readonly book: NameBook;
  readonly archive: Pick<Archive, 'songs'>;
  readonly entry: SongEntry;
  /** With those names. */
  readonly listing: Listing;
}

const RULES = { label: LABEL, variable: VARIABLE, track: TITLE, song: TITLE };
const FIELDS = { variable: 'variables', track: 'tracks' } as const;

/** The name that the user has given it, if any. */
export function givenName(
  { book, archive, entry, listing }: Naming,
  { kind, index }: Nameable,
): string | undefined {
  const names = songNamesOf(book, entry.id);
  if (kind === 'song') return names?.name;
  if (kind !== 'label') return names?.[FIELDS[kind]]?.[index];
  const own = new Set(labelsFor(book, archive, entry).map(([, { name }]) => name));
  return listing.labels.find(({ offset, name }) => offset === index && own.has(name))?.name;
}

/** Why it cannot have this name. An empty one takes its name away. */
export function nameFault({ listing }: Naming, { kind, index }: Nameable, name: string): string | undefined {
  if (name === '') return undefined;
  const fault = v.safeParse(RULES[kind], name).issues?.[0].message;
  const isSame = (other: { readonly name: string }): boolean =>
    other.name.toLowerCase() === name.toLowerCase();
  const isTaken =
    (kind === 'label' && listing.labels.some((label) => label.offset !== index && isSame(label))) ||
    (kind === 'variable' &&
      listing.variables.some((variable) => variable.index !== index && isSame(variable)));
  return fault ?? (isTaken ? `Another ${kind} is called ${quoted(name)}.` : undefined);
}

/** The book with a name given, changed, or with an empty one taken away. */
export function withName(naming: Naming, subject: Nameable, name: string): NameBook {
  const { book, archive, entry, listing } = naming;
  const { kind, index } = subject;
  if (kind === 'song') return withSongNames(book, entry.id, (names) => ({ ...names, name }));
  if (kind !== 'label') {
    return withSongNames(book, entry.id, (names) => {
      const all = Object.entries({ ...names[FIELDS[kind]], [index]: name });
      return { ...names, [FIELDS[kind]]: Object.fromEntries(all.filter(([, each]) => each !== '')) };
    });
  }
  // A label that has lost its place is put right by giving its name again.
  const gone = [givenName(naming, subject), name];
  const owners = new Set(labelsFor(book, archive, entry).map(([id]) => id));
  const cleared = [...owners].reduce(
    (changed, id) =>
      withSongNames(changed, id, (names) => ({
        ...names,
        labels: names.labels?.filter((label) => !gone.includes(label.name)),
      })),
    book,
  );
  if (name === '') return cleared;
  const label = placedLabel(listing, { name, offset: index });
  return withSongNames(cleared, entry.id, (names) => ({
    ...names,
    labels: [...(names.labels ?? []), label],
  }));
}
