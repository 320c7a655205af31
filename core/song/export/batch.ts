import { NameAllocator } from '../../base/safe-names';
import { messageOf } from '../../model/diagnostic';
import type { Song } from '../../model/song';
import type { EventSynthFactory } from '../playback/start-run';
import { checkLoops, type Exported, whole } from './job/exported';
import { Cancelled, partOf, UNWATCHED, type Work } from './job/work';
import { exportMidi, type MidiOptions } from './midi';
import { exportSongSoundFont } from './sf2';
import { checkWavOptions, planWav, type WavOptions } from './wav';

export type ExportJob =
  | ({ readonly kind: 'midi' } & MidiOptions)
  | ({ readonly kind: 'wav'; /** One file for each track. */ readonly perTrack?: boolean } & WavOptions);

/** `Made` is how a file that another thread made is handed to the destination. */
export interface SongToExport<Made = never> {
  /** What its files are named after, without an extension. Need not be safe or unique. */
  readonly name: string;
  /** Called when its turn comes, so that one song is in memory at a time. May throw. */
  load(): Promise<{ readonly song: Song; readonly soundFont?: EventSynthFactory }>;
  /** Saves what another thread made of it, and gives its notices; undefined if it is to be exported here after all. */
  exportElsewhere?(save: Save<Made>): Promise<readonly string[] | undefined>;
}

export interface Destination<Made = never> {
  /** Names that must not be used, such as those of files that are there already. */
  readonly taken?: readonly string[];
  /** `name` is a safe and unique file name. If `file.chunks` throws, nothing may be left behind. */
  write(name: string, file: Exported | Made): Promise<void>;
}

export interface SongOutcome {
  readonly name: string;
  /** The files that were written whole. */
  readonly files: readonly string[];
  /** What the user should know, a sentence each. */
  readonly notices: readonly string[];
  /** Why the song could not be exported. */
  readonly failure?: string;
}

/** Without the dot. */
export function exportExtension(job: ExportJob): string {
  return job.kind === 'midi' ? 'mid' : job.raw ? 'raw' : 'wav';
}

/** Whether one song gives more than one file. */
export function givesSeveralFiles(job: ExportJob): boolean {
  return (job.kind === 'midi' ? job.withSoundFont : job.perTrack) === true;
}

/** Takes a name without an extension, and perhaps a SoundFont to be given the same name. */
type Save<File> = (name: string, file: File, soundFont?: File) => Promise<void>;

/** Returns the song's notices. */
export async function exportSong(
  item: Pick<SongToExport, 'name' | 'load'>,
  job: ExportJob,
  save: Save<Exported>,
  work: Work = UNWATCHED,
): Promise<readonly string[]> {
  const { song, soundFont } = await item.load();
  if (job.kind === 'midi') {
    const bank = job.withSoundFont ? await exportSongSoundFont(song) : undefined;
    const { bytes, notices } = await exportMidi(song, { title: item.name, ...job }, work);
    await save(item.name, whole(bytes), bank && whole(bank.bytes));
    return [...notices, ...(bank?.notices ?? [])];
  }
  const plan = await planWav(song, job, work, soundFont);
  if (!job.perTrack) {
    await save(item.name, plan.render(work));
    return plan.notices;
  }
  const { tracks } = plan;
  for (const [position, { index, name }] of tracks.entries()) {
    await save(`${item.name} - ${name}`, plan.render(partOf(work, position, tracks.length), index));
  }
  return tracks.length > 0
    ? plan.notices
    : [...plan.notices, 'No audible track plays a note, so no file was written.'];
}

/**
 * Exports songs one after another. A song that fails is reported and the rest go on. `onSong` hears of each as it
 * is done. Throws InputError for bad options, and `Cancelled` if the work is stopped; files already written stay.
 */
export async function exportSongs<Made = never>(
  songs: readonly SongToExport<Made>[],
  job: ExportJob,
  destination: Destination<Made>,
  work: Work = UNWATCHED,
  onSong?: (outcome: SongOutcome) => void,
): Promise<SongOutcome[]> {
  if (job.kind === 'wav') checkWavOptions(job);
  else checkLoops(job.loops ?? 1);
  const names = new NameAllocator(destination.taken);
  const outcomes: SongOutcome[] = [];
  for (const [position, item] of songs.entries()) {
    const files: string[] = [];
    const save: Save<Exported | Made> = async (name, file, soundFont) => {
      const parts = soundFont ? [file, soundFont] : [file];
      const suffixes = [`.${exportExtension(job)}`, '.sf2'].slice(0, parts.length);
      for (const [index, fileName] of names.allocateGroup(name, suffixes).entries()) {
        await destination.write(fileName, parts[index]);
        files.push(fileName);
      }
    };
    let outcome: SongOutcome;
    try {
      await work.pause();
      outcome = {
        name: item.name,
        files,
        notices:
          (await item.exportElsewhere?.(save)) ??
          (await exportSong(item, job, save, partOf(work, position, songs.length))),
      };
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      outcome = { name: item.name, files, notices: [], failure: messageOf(error) };
    }
    outcomes.push(outcome);
    onSong?.(outcome);
    work.progress((position + 1) / songs.length);
  }
  return outcomes;
}
