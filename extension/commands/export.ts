import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { plural } from '../../core/base/numbers';
import { NameAllocator } from '../../core/base/safe-names';
import type { SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { ALL_TRACKS } from '../../core/model/engine';
import type { Steering } from '../../core/model/song';
import {
  exportExtension,
  type ExportJob,
  exportSongs,
  givesSeveralFiles,
  type SongToExport,
} from '../../core/song/export/batch';
import type { Exported } from '../../core/song/export/job/exported';
import { fileNamesIn, nameOf, parentOf } from '../files/disk';
import { writeExported } from '../files/write-file';
import { explain } from '../notify';
import type { Services } from '../services';
import { type BatchJob, runBatch } from './batch';
import { choiceOption, type ExportForm, reviewOptions } from './export-options';
import { confirmReplacing, pickDestination, pickFolder } from './pick-files';
import { stemOf, type Subject, subjectFor, type Target } from './subject';

/** What to export, and which of its tracks. */
interface Selection {
  /** The file beside which dialogs start. */
  readonly near: vscode.Uri;
  readonly songs: readonly SongToExport[];
  readonly audibleTracks: number;
  readonly dry?: boolean;
  /** How it is offered among others. */
  readonly label?: string;
}

/** Where the files go. */
export interface Output {
  readonly folder: vscode.Uri;
  /** Where to write the file that is meant to have this name. */
  place(name: string, token: vscode.CancellationToken): vscode.Uri | Promise<vscode.Uri>;
}

function toExport(subject: Subject, entry: SongEntry, isAudio: boolean, steering?: Steering): SongToExport {
  return {
    name: stemOf(subject, entry),
    async load() {
      const { song, soundFont } = await subject.file.loader.load(entry, steering);
      return { song, soundFont: isAudio ? soundFont?.synth : undefined };
    },
  };
}

function allSongsOf(subject: Subject, isAudio: boolean): SongToExport[] {
  return subject.archive.songs.map((entry) => toExport(subject, entry, isAudio));
}

/** Mute, solo and variables are about the song on the page, so the other songs go without them. */
function selectionsIn(subject: Subject, isAudio: boolean): Selection[] {
  const { page, file } = subject;
  const all = {
    near: file.location,
    songs: allSongsOf(subject, isAudio),
    audibleTracks: ALL_TRACKS,
    dry: isAudio && page?.dry,
  };
  if (!page?.entry) return [all];
  const songs = [toExport(subject, page.entry, isAudio, page.steering)];
  const shown = { ...all, songs, audibleTracks: page.audibleTracks, label: 'Only this song' };
  const setOf = (name: 'selected' | 'found'): Selection[] => {
    const ids = new Set(page.songSets[name]);
    const some = all.songs.filter((_, index) => ids.has(subject.archive.songs[index].id));
    return some.length > 1 ? [{ ...all, songs: some, label: `The ${some.length} songs ${name}` }] : [];
  };
  return all.songs.length > 1 ? [...setOf('selected'), shown, ...setOf('found'), all] : [shown];
}

/** A file that cannot be opened counts as one song that fails, so that the rest go on. */
async function selectionOf(
  services: Services,
  uris: readonly vscode.Uri[],
  isAudio: boolean,
): Promise<Selection> {
  const songs: SongToExport[][] = [];
  for (const uri of uris) {
    try {
      songs.push(allSongsOf(await subjectFor(services, uri), isAudio));
    } catch (error) {
      if (uris.length === 1) throw error;
      songs.push([{ name: nameOf(uri), load: () => Promise.reject(new InputError(explain(error))) }]);
    }
  }
  return { near: uris[0], songs: songs.flat(), audibleTracks: ALL_TRACKS };
}

function fileOutput(uri: vscode.Uri): Output {
  return { folder: parentOf(uri), place: () => uri };
}

export async function folderOutput(folder: vscode.Uri): Promise<Output> {
  const free = new NameAllocator(await fileNamesIn(folder));
  let replaces: boolean | undefined;
  return {
    folder,
    async place(name, token) {
      const unused = free.allocate(baseName(name), name.slice(baseName(name).length));
      if (unused !== name) replaces ??= await confirmReplacing(name, token);
      return vscode.Uri.joinPath(folder, replaces ? name : unused);
    },
  };
}

/** Reports files by the names that they got, those of a song that was cancelled half-way included. */
function exporting(songs: readonly SongToExport[], job: ExportJob, output: Output): BatchJob['run'] {
  return async (work, done) => {
    const written: string[] = [];
    const write = async (name: string, file: Exported): Promise<void> => {
      const uri = await output.place(name, work.cancellation.token);
      await writeExported(uri, file);
      written.push(nameOf(uri));
    };
    try {
      await exportSongs(songs, job, { write }, work, (outcome) =>
        done({ ...outcome, files: written.splice(0) }),
      );
    } finally {
      if (written.length > 0) done({ name: '', files: written, notices: [] });
    }
  };
}

function describe({ songs, audibleTracks, dry }: Selection): string {
  const what = songs.length === 1 ? songs[0].name : plural(songs.length, 'song');
  const leftOut = [audibleTracks !== ALL_TRACKS && 'the tracks that are muted', dry && 'effects'].filter(
    Boolean,
  );
  return leftOut.length === 0 ? what : `${what}, without ${leftOut.join(' or ')}`;
}

async function reviewExport(form: ExportForm, selections: readonly Selection[]): Promise<Selection> {
  const labelOf = ({ songs, label }: Selection): string => label ?? `All ${songs.length} songs`;
  const scope = choiceOption(
    'Songs',
    selections.map((selection) => [selection, labelOf(selection)] as const),
  );
  if (scope.value.songs.length === 0) throw new InputError('There are no songs to export.');
  const options = selections.length > 1 ? [scope, ...form.options] : form.options;
  await reviewOptions(`Export ${form.name}`, options, () => describe(scope.value));
  return scope.value;
}

/** `selected` are the files chosen in the Explorer, all of whose songs are exported. */
export async function exportFiles(
  services: Services,
  form: ExportForm,
  target: Target,
  selected: readonly vscode.Uri[],
): Promise<void> {
  const isAudio = form.job().kind === 'wav';
  const selections =
    selected.length > 0
      ? [await selectionOf(services, selected, isAudio)]
      : selectionsIn(await subjectFor(services, target), isAudio);
  const selection = await reviewExport(form, selections);
  const { near, songs, audibleTracks, dry } = selection;
  const job = { ...form.job(), audibleTracks, dry };

  const title = `Export ${form.name}`;
  const isOneFile = songs.length === 1 && !givesSeveralFiles(job);
  const output = isOneFile
    ? fileOutput(await pickDestination(near, songs[0].name, `.${exportExtension(job)}`, title))
    : await folderOutput(await pickFolder(near, `${title} to a Folder`));
  await runBatch(services, {
    title: `Exporting ${describe(selection)}`,
    verb: 'Exported',
    folder: output.folder,
    run: exporting(songs, job, output),
  });
}
