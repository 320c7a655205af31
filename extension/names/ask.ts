import { sameBytes } from '../../core/base/bytes';
import { hexOffset } from '../../core/base/numbers';
import { InputError } from '../../core/model/diagnostic';
import { givenName, type Nameable, nameFault, type Naming, withName } from '../../core/song/names/naming';
import { askForOne, askForText } from '../commands/ask';
import type { Page } from '../editor/page';
import { nameOf } from '../files/disk';
import { plain } from '../notify';

/** What it is, whatever it is called. */
function describe({ kind, index }: Nameable): string {
  if (kind === 'song') return 'the song';
  return kind === 'label' ? `the place at ${hexOffset(index)}` : `${kind} ${index}`;
}

function shownName({ listing, entry }: Naming, { kind, index }: Nameable): string | undefined {
  if (kind === 'song') return entry.name;
  if (kind === 'label') return listing.labels.find(({ offset }) => offset === index)?.name;
  return listing[kind === 'track' ? 'tracks' : 'variables'].find((each) => each.index === index)?.name;
}

async function pickSubject(naming: Naming, subjects: readonly Nameable[]): Promise<Nameable> {
  if (subjects.length === 1) return subjects[0];
  const items = subjects.map((subject) => ({
    label: describe(subject).replace(/^./, (letter) => letter.toUpperCase()),
    // VS Code would draw "$(name)" as an icon.
    description: shownName(naming, subject)?.replaceAll('$(', '\\$('),
    subject,
  }));
  return (await askForOne(items, 'Give a name to')).subject;
}

/** Asks which of some things of a page's song is to be named, and for its name. */
export async function askForName(page: Page, offered: readonly Nameable[]): Promise<void> {
  const { file, shown } = page;
  if (!shown) return;
  if (file.importView || file.location.scheme === 'untitled')
    throw new InputError('Names are kept beside a file, so save this song first.');
  const { archive, entry, analysis, song } = shown;
  const subjects = offered.filter(({ kind }) => kind !== 'label' || !entry.labels);
  if (subjects.length === 0)
    throw new InputError("These are the text's own labels. Rename one there with F2.");
  const naming: Naming = { book: file.names.book, archive, entry, listing: analysis.listing };
  const subject = await pickSubject(naming, subjects);
  const typed = await askForText({
    title: `Name ${describe(subject)}`,
    value: givenName(naming, subject),
    placeHolder: shownName(naming, subject),
    prompt: `It is kept in ${plain(nameOf(file.names.uri))}. Leave it empty to take your name away.`,
    validateInput: (text) => nameFault(naming, subject, text.trim()),
  });
  const name = typed.trim();
  const isLabel = subject.kind === 'label';
  if (isLabel && !sameBytes(song.bytes, page.shown?.song.bytes ?? new Uint8Array()))
    throw new InputError('The song has changed meanwhile. Try again.');
  await file.names.change((book) => withName({ ...naming, book }, subject, name), isLabel ? name : undefined);
}
