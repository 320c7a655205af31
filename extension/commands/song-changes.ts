import type * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { plural } from '../../core/base/numbers';
import { bankName } from '../../core/files/banks';
import { recordsIn } from '../../core/files/check';
import { chooseSong } from '../../core/files/choose-song';
import { formatById } from '../../core/files/registry';
import { wholePart } from '../../core/files/rewrite';
import type { Archive, SongEntry } from '../../core/model/archive';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { Format } from '../../core/model/format';
import type { NewSong } from '../../core/model/records';
import { textExtensionOf } from '../../core/song/assembly/text-files';
import { isMidi, MIDI_EXTENSIONS } from '../../core/song/import/midi/detect';
import type { SequenceDocument } from '../document/sequence-document';
import { changeSong, editable } from '../editor/change-song';
import type { Page } from '../editor/page';
import { nameOf, readBytes } from '../files/disk';
import { openSequences } from '../files/open-archive';
import { notify } from '../notify';
import type { Services } from '../services';
import { SongLoader } from '../sound/song-loader';
import { askForText } from './ask';
import { browse, filesNear, pickOffer, separator } from './pick-files';
import { pickSong, subjectFor, type Target } from './subject';

/** An archive in its editor, and the song that is chosen there. */
interface Place {
  readonly file: SequenceDocument;
  readonly archive: Archive;
  readonly page: Page;
  readonly entry?: SongEntry;
}

async function placeOf(services: Services, target: Target): Promise<Place> {
  const { file, archive, page } = await subjectFor(services, target);
  if (!page || !archive.members) throw new InputError('Open an archive and choose a song in it first.');
  return { file: editable(file), archive, page, entry: page.entry };
}

function chosenIn({ entry }: Place): SongEntry {
  if (entry) return entry;
  throw new InputError('This file holds no sequences.');
}

async function pickSource(near: vscode.Uri, format: Format, title: string): Promise<vscode.Uri> {
  const extensions = [format.dialect.extension, textExtensionOf(format)].map((suffix) => suffix.slice(1));
  if (format.compose) extensions.push(...MIDI_EXTENSIONS);
  const filters = { Songs: extensions, Archives: ['sdat', 'nds'], 'All files': ['*'] };
  return pickOffer<vscode.Uri>(
    [
      { label: '$(folder-opened) Browse…', take: async () => (await browse(near, { title, filters }))[0] },
      separator('in this folder'),
      ...(await filesNear(near, extensions)).map((uri) => ({ label: nameOf(uri), take: () => uri })),
    ],
    title,
  );
}

/** A song of another file. If it has a bank that differs from the one it would get, the user says which it plays on. */
async function newSongFrom(
  { choices }: Services,
  { archive, entry }: Place,
  format: Format,
  uri: vscode.Uri,
  source: Archive,
): Promise<NewSong & { sequence: Uint8Array }> {
  const songs = source.songs.filter(({ group }) => (group !== undefined) === (format.id === 'ssar'));
  const chosen = source.members ? await pickSong(songs, `Which song of ${nameOf(uri)}?`) : chooseSong(source);
  const { song } = await new SongLoader(uri, choices).load(chosen);
  if (song.format !== format)
    throw new InputError(`A ${format.name} file is needed here. ${nameOf(uri)} is ${song.format.name}.`);
  const sequence = song.bytes;
  const hasRecord = !entry || archive.records?.fieldsOf(entry.id).length;
  if (song.bank.length === 0 || !hasRecord) return { sequence };
  const size = plural(
    song.bank.reduce((sum, { bytes }) => sum + bytes.length, 0),
    'byte',
  );
  return pickOffer(
    [
      {
        label: 'Bring its own bank and waves',
        description: `${bankName(song)}, ${size}`,
        take: () => ({ sequence, bank: song.bank }),
      },
      { label: "Use the archive's bank", description: entry?.bankName, take: () => ({ sequence }) },
    ],
    `Instruments for ${chosen.name}`,
  );
}

/** That view has buttons of its own to replace the song and to add one. */
async function importMidi(uri: vscode.Uri, place: Place): Promise<void> {
  await (await import('../import/opening')).importInPlaceOf(uri, place.file.location, chosenIn(place));
}

function takesWholeArchive({ archive }: Place, source: Archive, name: string): Promise<boolean> | false {
  if (!archive.shell || source.format !== 'sdat') return false;
  const offers = [
    { label: 'One of its songs…', take: () => false },
    { label: 'All of it', description: "in place of the ROM's SDAT that holds this song", take: () => true },
  ];
  return pickOffer(offers, `What to take from ${name}`);
}

export async function replaceSong(services: Services, target: Target): Promise<void> {
  const place = await placeOf(services, target);
  const { file, archive } = place;
  const entry = chosenIn(place);
  const { format } = entry.load();
  const uri = await pickSource(file.location, format, `Replace ${entry.name} with`);
  const bytes = await readBytes(uri);
  if (isMidi(bytes)) return importMidi(uri, place);
  const source = await openSequences(uri, bytes);
  if (await takesWholeArchive(place, source, nameOf(uri)))
    return file.rewrite(archive, await wholePart(archive, entry.id, bytes), 'Replace Archive');
  const song = await newSongFrom(services, place, format, uri, source);
  await changeSong(file, archive, entry.id, { type: 'replace', ...song }, 'Replace Song');
  const what = entry.group ?? entry.name;
  const bank = song.bank ? 'It has its own bank.' : 'It keeps its bank and volume.';
  notify('info', `Replaced ${what} with ${nameOf(uri)}. ${bank} Save to write the archive.`);
}

/** `tryOut` throws InputError for a name that cannot be had. */
function askForName(title: string, value: string, tryOut: (name: string) => unknown): Promise<string> {
  const validateInput = (name: string): string | undefined => {
    try {
      tryOut(name);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  };
  return askForText({
    title,
    value,
    prompt: 'Games call songs by number, so a name is only for tools.',
    validateInput,
  });
}

/** It suggests a name like that of the file which the song comes from. */
export function askForNewName(fileName: string, tryOut: (name: string) => unknown): Promise<string> {
  return askForName('Name of the new song', baseName(fileName).toUpperCase().replace(/\W+/g, '_'), tryOut);
}

export async function addSong(services: Services, target: Target): Promise<void> {
  const place = await placeOf(services, target);
  const { file, archive, page } = place;
  const records = recordsIn(archive);
  const like = place.entry?.id ?? '';
  const format = formatById('sseq');
  const uri = await pickSource(file.location, format, 'Add a Song');
  const bytes = await readBytes(uri);
  if (isMidi(bytes)) return importMidi(uri, place);
  const song = await newSongFrom(services, place, format, uri, await openSequences(uri, bytes));
  const name = await askForNewName(nameOf(uri), (typed) =>
    records.change(like, { type: 'add', name: typed, ...song }),
  );
  const songId = await changeSong(file, archive, like, { type: 'add', name, ...song }, 'Add Song');
  await page.receive({ type: 'chooseSong', songId });
  notify('info', `Added ${name} as ${songId}. The game plays it only if it asks for that number.`);
}

export async function renameSong(services: Services, target: Target): Promise<void> {
  const place = await placeOf(services, target);
  const { file, archive } = place;
  const entry = chosenIn(place);
  const name = await askForName(`Rename ${entry.name}`, entry.name, (typed) =>
    recordsIn(archive).change(entry.id, { type: 'rename', name: typed }),
  );
  await changeSong(file, archive, entry.id, { type: 'rename', name }, 'Rename Song');
}

export async function removeSong(services: Services, target: Target): Promise<void> {
  const place = await placeOf(services, target);
  const { file, archive, page } = place;
  const entry = chosenIn(place);
  const index = archive.songs.indexOf(entry);
  const neighbour = archive.songs.at(index + 1) ?? archive.songs.slice(0, index).at(-1);
  await changeSong(file, archive, entry.id, { type: 'remove' }, 'Remove Song');
  if (neighbour) await page.receive({ type: 'chooseSong', songId: neighbour.id });
  notify(
    'info',
    `Removed ${entry.name}. The other songs keep their numbers, and the game plays nothing for ${entry.id}.`,
  );
}
