import * as vscode from 'vscode';
import { sameBytes } from '../../core/base/bytes';
import { safeStem } from '../../core/base/safe-names';
import type { Archive, SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { disassemble } from '../../core/song/assembly/disassemble';
import { textExtensionOf } from '../../core/song/assembly/text-files';
import { SequenceDocument } from '../document/sequence-document';
import { CLAIMED_EXTENSIONS } from '../editor/view-types';
import { readCommitted } from '../files/committed';
import { isSameUri, nameOf, readBytes } from '../files/disk';
import { openSequences } from '../files/open-archive';
import { notify } from '../notify';
import type { Services } from '../services';
import { browse, filesNear, type Offer, pickOffer, separator } from './pick-files';
import { distinctSequences, pickSong, sequenceOf, type Subject, subjectFor, type Target } from './subject';

interface Side {
  readonly label: string;
  readonly entry: SongEntry;
}

function sideOf({ file, archive }: Subject, entry: SongEntry): Side {
  return {
    label: distinctSequences(archive).length > 1 ? `${entry.name} in ${file.name}` : file.name,
    entry,
  };
}

async function showDiff({ snapshots }: Services, left: Side, right: Side): Promise<void> {
  const textOf = ({ label, entry }: Side): vscode.Uri => {
    const song = entry.load();
    const { format } = song;
    return snapshots.add(safeStem(label) + textExtensionOf(format), disassemble(format, song.bytes));
  };
  await vscode.commands.executeCommand(
    'vscode.diff',
    textOf(left),
    textOf(right),
    `${left.label} ↔ ${right.label}`,
  );
}

/** A song that cannot be loaded has no text to compare. */
function differs(entry: SongEntry, older: SongEntry | undefined): boolean {
  try {
    return older !== undefined && !sameBytes(entry.load().bytes, older.load().bytes);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function counterpartsIn({ songs }: Archive): (entry: SongEntry) => SongEntry | undefined {
  const byId = new Map(songs.map((song) => [song.id, song]));
  return ({ id }) => byId.get(id) ?? (distinctSequences({ songs }).length === 1 ? songs[0] : undefined);
}

/** Shows the song on the page if it has changed, and otherwise offers those that have. */
async function compareWithOlder(
  services: Services,
  subject: Subject,
  bytes: Uint8Array,
  age: string,
): Promise<void> {
  const { file, archive, page } = subject;
  const older = await openSequences(
    file.location,
    bytes,
    services.choices.formatOf(file.location.toString()),
  );
  const counterpartOf = counterpartsIn(older);
  const hasChanged = (entry: SongEntry): boolean => differs(entry, counterpartOf(entry));
  const changed =
    page?.entry && hasChanged(page.entry) ? [page.entry] : distinctSequences(archive).filter(hasChanged);
  if (changed.length === 0) {
    const what = archive.members ? `Every song that both versions of ${file.name} have` : file.name;
    notify('info', `${what} is the same as the ${age} version.`);
    return;
  }
  const entry = await pickSong(changed, `Songs that differ from the ${age} version`);
  const side = sideOf(subject, entry);
  await showDiff(services, { label: `${side.label} (${age})`, entry: counterpartOf(entry) ?? entry }, side);
}

export async function compareCommitted(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  await compareWithOlder(services, subject, await readCommitted(subject.file.location), 'committed');
}

export async function compareSaved(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  await compareWithOlder(services, subject, await readBytes(subject.file.location), 'saved');
}

async function compareSubjects(services: Services, left: Subject, right: Subject): Promise<void> {
  const leftEntry = await sequenceOf(left);
  await showDiff(services, sideOf(left, leftEntry), sideOf(right, await sequenceOf(right)));
}

/** Two files selected in the Explorer are compared with each other. */
export async function compareWith(
  services: Services,
  target: Target,
  selected: readonly vscode.Uri[],
): Promise<void> {
  const subject = await subjectFor(services, target);
  const { file, archive } = subject;
  const withFile = async (uri: vscode.Uri): Promise<void> =>
    compareSubjects(services, subject, { ...(await subjectFor(services, uri)), page: undefined });
  const partner = selected.find((uri) => !isSameUri(uri, file.location));
  if (partner && selected.length === 2) return withFile(partner);

  const title = `Compare ${file.name} with`;
  const offers: Offer<unknown>[] = [];
  if (file instanceof SequenceDocument && file.isDirty) {
    offers.push({ label: '$(save) The saved file', take: () => compareSaved(services, target) });
  }
  if (distinctSequences(archive).length > 1) {
    offers.push({ label: '$(list-flat) Another song of this file…', take: () => withFile(file.location) });
  }
  const nearby = (await filesNear(file.location, CLAIMED_EXTENSIONS)).filter(
    (uri) => !isSameUri(uri, file.location),
  );
  offers.push(
    {
      label: '$(folder-opened) Browse…',
      take: async () => withFile((await browse(file.location, { title }))[0]),
    },
    separator('in this folder'),
    ...nearby.map((uri) => ({ label: nameOf(uri), take: () => withFile(uri) })),
  );
  await pickOffer(offers, title);
}
