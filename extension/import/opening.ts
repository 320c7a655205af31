import * as vscode from 'vscode';
import { extensionOf } from '../../core/base/file-names';
import { IMPORT_TARGETS } from '../../core/files/import-targets';
import type { SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { MIDI_EXTENSIONS } from '../../core/song/import/midi/detect';
import { browse, filesNear, type Offer, pickOffer, separator, startingFolder } from '../commands/pick-files';
import { pickSong, type Target } from '../commands/subject';
import { SequenceDocument } from '../document/sequence-document';
import type { Page } from '../editor/page';
import { VIEW_TYPES } from '../editor/view-types';
import { nameOf, statOf } from '../files/disk';
import type { Services } from '../services';
import { type ImportAim, viewUriOf } from '../text/view-uri';
import { ImportFile } from './import-file';
import { KeptChoices } from './kept-choices';

const TITLE = 'Import MIDI';

async function showImport(source: vscode.Uri, aim: ImportAim): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', viewUriOf({ source, aim }), VIEW_TYPES.textView, {
    preview: false,
  });
}

function aimAt(archive: vscode.Uri, entry: SongEntry): ImportAim {
  const { format } = entry.load();
  if (!format.compose)
    throw new InputError(`${entry.name} is ${format.name}, which MIDI cannot be imported as.`);
  return { format: format.id, archive: archive.toString(), song: entry.id };
}

/** Shows a MIDI file as it would sound in the place of a song. */
export function importInPlaceOf(source: vscode.Uri, archive: vscode.Uri, entry: SongEntry): Promise<void> {
  return showImport(source, aimAt(archive, entry));
}

async function pickSource(near: vscode.Uri | undefined): Promise<vscode.Uri> {
  const inFolder = vscode.Uri.joinPath((await startingFolder(near)) ?? vscode.Uri.file('/'), '.mid');
  const filters = { 'MIDI files': [...MIDI_EXTENSIONS], 'All files': ['*'] };
  return pickOffer<vscode.Uri>(
    [
      {
        label: '$(folder-opened) Browse…',
        take: async () => (await browse(inFolder, { title: TITLE, filters }))[0],
      },
      separator('in this folder'),
      ...(await filesNear(inFolder, MIDI_EXTENSIONS)).map((uri) => ({ label: nameOf(uri), take: () => uri })),
    ],
    TITLE,
  );
}

/** Where the song went last time, if that is still there. */
async function lastAim(source: vscode.Uri): Promise<ImportAim | undefined> {
  const kept = new KeptChoices(source);
  await kept.read();
  const { format, file = '', song } = kept.value.destination ?? {};
  if (format === undefined || !IMPORT_TARGETS.some(({ id }) => id === format)) return undefined;
  if (song === undefined) return { format };
  const archive = kept.uriOf(file);
  return (await statOf(archive)) && { format, archive: archive.toString(), song };
}

function replacementOffers({ file, entry }: Page): Offer<ImportAim>[] {
  const isWritable = file instanceof SequenceDocument && file.readOnly === undefined && file.archive?.members;
  if (!isWritable || !entry?.load().format.compose) return [];
  return [
    {
      label: `Replace ${entry.name}`,
      description: `in ${file.name}, on its bank`,
      take: () => aimAt(file.location, entry),
    },
  ];
}

async function browseForSong({ choices }: Services, near: vscode.Uri): Promise<ImportAim> {
  const [uri] = await browse(near, { title: 'Archive or ROM to Put the Song in' });
  const { archive, failure, readOnly, name } = await SequenceDocument.open(uri, choices);
  if (!archive) throw new InputError(`${failure.title}. ${failure.detail}`);
  if (readOnly !== undefined || !archive.members)
    throw new InputError(readOnly ?? `${name} is not an archive.`);
  const songs = archive.songs.filter(({ group }) => group === undefined);
  return aimAt(uri, await pickSong(songs, `Which song of ${name} is to be replaced?`));
}

function pickAim(services: Services, source: vscode.Uri): Promise<ImportAim> {
  return pickOffer<ImportAim>(
    [
      separator('into a game'),
      ...services.pages.all.flatMap(replacementOffers),
      {
        label: '$(folder-opened) Replace a song of an archive or ROM…',
        take: () => browseForSong(services, source),
      },
      separator('as a new file'),
      ...IMPORT_TARGETS.map(({ id, name }) => ({ label: name, take: () => ({ format: id }) })),
    ],
    `Import ${nameOf(source)}`,
  );
}

/** From an import's own page, it asks for another target. Otherwise it goes where the song went before, if it can. */
export async function importMidi(services: Services, target: Target): Promise<void> {
  const page = target instanceof vscode.Uri ? undefined : (target ?? services.pages.active);
  if (page === target && page?.file instanceof ImportFile) {
    const { location, uri } = page.file;
    const aim = await pickAim(services, location);
    await showImport(location, aim);
    if (viewUriOf({ source: location, aim }).query !== uri.query) services.pages.panelOf(page)?.dispose();
    return;
  }
  const { input } = vscode.window.tabGroups.activeTabGroup.activeTab ?? {};
  const inTab = input instanceof vscode.TabInputText ? input.uri : undefined;
  const inView = inTab && MIDI_EXTENSIONS.includes(extensionOf(nameOf(inTab))) ? inTab : undefined;
  const source =
    target instanceof vscode.Uri ? target : (inView ?? (await pickSource(page?.file.location ?? inTab)));
  await showImport(source, (await lastAim(source)) ?? (await pickAim(services, source)));
}
