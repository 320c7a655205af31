import { basename } from 'node:path';
import { baseName } from '../core/base/file-names';
import { hexOffset } from '../core/base/numbers';
import { chooseSong } from '../core/files/choose-song';
import type { SongEntry } from '../core/model/archive';
import { type Diagnostic, InputError } from '../core/model/diagnostic';
import type { Song } from '../core/model/song';
import { analyse } from '../core/song/analysis/analyse';
import type { SongToExport } from '../core/song/export/batch';
import { isExpected, reasonOf } from './errors';
import { isInput } from './read';
import {
  checkRecognised,
  type OpenedFile,
  openPath,
  type SongLoader,
  type SongOptions,
  subjectOf,
} from './songs';
import { tellDiagnostics } from './terminal';

export interface SongSelection extends SongOptions {
  readonly all?: boolean;
}

export interface QueuedSong extends SongToExport {
  /** How messages name it. */
  readonly subject: string;
}

/** Throws if an error leaves the song nothing to play. The export itself tells what is met while playing. */
function checkPlayable(song: Song, subject: string, isNews: (problem: Diagnostic) => boolean): void {
  const { listing, performance } = analyse(song);
  const error = listing.diagnostics.find(({ severity }) => severity === 'error');
  if (error && performance.notes.length === 0) {
    throw new InputError(`It plays no note. At ${hexOffset(error.offset)}: ${error.message}`);
  }
  const met = new Set(performance.diagnostics.map(({ offset }) => offset));
  tellDiagnostics(
    subject,
    listing.diagnostics.filter((problem) => !met.has(problem.offset) && isNews(problem)),
  );
}

/** The songs of some files, of which only one file at a time is kept in memory. */
export class SongQueue {
  private current: OpenedFile | undefined;
  /** Pipes, which cannot be read a second time. */
  private readonly kept = new Map<string, OpenedFile>();

  /** The problems that have been told, since songs that share a file may all run into one. */
  private readonly told = new Set<string>();

  constructor(
    private readonly options: SongSelection,
    private readonly loader: SongLoader,
    private readonly prepare: (song: Song) => Song,
  ) {}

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
        ? [this.queued(path, index, nameOf(entry), subjectOf(file, entry))]
        : [],
    );
  }

  private queued(path: string, index: number, name: string, subject: string): QueuedSong {
    const load: QueuedSong['load'] = async () => {
      const file = await this.open(path);
      const song = this.prepare(await this.loader.load(file, file.archive.songs[index]));
      checkPlayable(song, subject, ({ offset, message }) => {
        const key = [path, file.archive.songs[index].member, offset, message].join('\n');
        const isNews = !this.told.has(key);
        this.told.add(key);
        return isNews;
      });
      return { song, soundFont: this.loader.banks?.soundFont };
    };
    return { name, subject, load };
  }

  private async open(path: string): Promise<OpenedFile> {
    if (this.current?.path === path) return this.current;
    this.current = this.kept.get(path) ?? (await openPath(path, this.options));
    if (!isInput(path)) this.kept.set(path, this.current);
    return this.current;
  }
}
