import { basename } from 'node:path';
import { baseName } from '../core/base/file-names';
import { hexOffset } from '../core/base/numbers';
import { chooseSong } from '../core/files/choose-song';
import type { SongEntry } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { Song } from '../core/model/song';
import { onePassOf, outlineOf, problemsOfSong } from '../core/song/analysis/outline';
import type { ExportJob, SongToExport } from '../core/song/export/batch';
import { UNWATCHED } from '../core/song/export/job/work';
import { isExpected, reasonOf } from './errors';
import { isInput } from './read';
import {
  checkRecognised,
  type OpenedFile,
  openPath,
  SongLoader,
  type SongOptions,
  subjectOf,
  withoutStandInTiming,
} from './songs';
import { tellDiagnostics } from './terminal';

export interface SongSelection extends SongOptions {
  readonly all?: boolean;
}

/** All that another thread needs to find a song. */
export interface SongPlace {
  readonly path: string;
  readonly index: number;
  readonly name: string;
  readonly subject: string;
}

export interface QueuedSong extends SongToExport {
  /** How messages name it. */
  readonly subject: string;
  /** Absent for a file that could not be opened. */
  readonly place?: SongPlace;
}

/** Throws if an error leaves the song nothing to play. The export itself tells what is met while playing. */
async function checkPlayable(song: Song, subject: string, source: string): Promise<void> {
  const performance = await onePassOf(song, UNWATCHED.pause);
  const problems = problemsOfSong(song, outlineOf(song), performance);
  const error = problems.find(({ severity }) => severity === 'error');
  if (error && performance.notes.length === 0) {
    throw new InputError(`It plays no note. At ${hexOffset(error.offset)}: ${error.message}`);
  }
  const met = new Set(performance.diagnostics.map(({ offset }) => offset));
  tellDiagnostics(
    subject,
    problems.filter(({ offset }) => !met.has(offset)),
    source,
  );
}

/** The songs of some files, of which only one file at a time is kept in memory. */
export class SongQueue {
  private current: OpenedFile | undefined;
  /** Pipes, which cannot be read a second time. */
  private readonly kept = new Map<string, OpenedFile>();

  private constructor(
    private readonly options: SongSelection,
    private readonly loader: SongLoader,
    private readonly job: ExportJob,
  ) {}

  static async for(options: SongSelection, job: ExportJob): Promise<SongQueue> {
    return new SongQueue(options, await SongLoader.for(options), job);
  }

  async songsOf(paths: readonly string[]): Promise<QueuedSong[]> {
    const songs: QueuedSong[][] = [];
    for (const path of paths) {
      const name = baseName(basename(path));
      try {
        songs.push(await this.songsOfFile(path, name, paths.length > 1));
      } catch (error) {
        if (!isExpected(error)) throw error;
        songs.push([{ name, subject: path, load: () => Promise.reject(new InputError(reasonOf(error))) }]);
      }
    }
    return songs.flat();
  }

  private async songsOfFile(path: string, fileStem: string, isOneOfMany: boolean): Promise<QueuedSong[]> {
    const file = await this.open(path);
    const { archive } = file;
    checkRecognised(file);
    tellDiagnostics(path, archive.diagnostics);
    const chosen = chooseSong(archive, this.options.song);
    const nameOf = ({ name }: SongEntry): string => {
      if (archive.songs.length === 1) return fileStem;
      return isOneOfMany ? `${fileStem} - ${name}` : name;
    };
    return archive.songs.flatMap((entry, index) =>
      this.options.all || entry === chosen
        ? [this.songAt({ path, index, name: nameOf(entry), subject: subjectOf(file, entry) })]
        : [],
    );
  }

  songAt(place: SongPlace): QueuedSong {
    const { path, index, name, subject } = place;
    const load: QueuedSong['load'] = async () => {
      const file = await this.open(path);
      const entry = file.archive.songs[index];
      const loaded = await this.loader.load(file, entry);
      const song = this.job.kind === 'midi' ? withoutStandInTiming(loaded) : loaded;
      await checkPlayable(song, subject, `${path}\n${entry.member}`);
      return { song, soundFont: this.loader.banks?.soundFont };
    };
    return { name, subject, place, load };
  }

  private async open(path: string): Promise<OpenedFile> {
    if (this.current?.path === path) return this.current;
    this.current = this.kept.get(path) ?? (await openPath(path, this.options));
    if (!isInput(path)) this.kept.set(path, this.current);
    return this.current;
  }
}
