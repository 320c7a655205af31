import { ALL_TRACKS } from '../../core/model/engine';
import {
  type Destination,
  type ExportJob,
  exportSongs,
  givesSeveralFiles,
  type SongOutcome,
  type SongToExport,
} from '../../core/song/export/batch';
import type { LoopStyle } from '../../core/song/export/midi';
import { markFailed } from '../errors';
import { onThreads, threadsFor } from '../export-threads';
import { type QueuedSong, SongQueue, type SongSelection } from '../song-queue';
import { tell, tellWritten, terminalWork } from '../terminal';
import { namesFolder, type OnDisk, openOutputFolder, writeOutput } from '../write';

const MIDI_NAME = /\.midi?$/i;

interface ExportOptions extends SongSelection {
  readonly output: string;
  readonly loops?: number;
  /** Masks. */
  readonly mute?: number;
  readonly solo?: number;
}

export interface WavCommandOptions extends ExportOptions {
  readonly seconds?: number;
  readonly fade?: number;
  readonly rate?: number;
  readonly raw?: boolean;
  readonly dry?: boolean;
  readonly perTrack?: boolean;
}

export interface MidiCommandOptions extends ExportOptions {
  readonly loopStyle?: LoopStyle;
  readonly guessDrums?: boolean;
  readonly sf2?: boolean;
}

function audibleTracksOf({ solo = ALL_TRACKS, mute = 0 }: ExportOptions): number {
  return (solo & ~mute) >>> 0;
}

/** Exports the songs in turn, and says what came of each. */
function exportAndTell<Made>(
  songs: readonly SongToExport<Made>[],
  subjects: readonly QueuedSong[],
  job: ExportJob,
  destination: Destination<Made>,
): Promise<SongOutcome[]> {
  let position = 0;
  return exportSongs(songs, job, destination, terminalWork(), ({ notices, failure }) => {
    const { subject } = subjects[position++];
    for (const notice of notices) tell('warning', `${subject}: ${notice}`);
    if (failure === undefined) return;
    tell('error', `${subject}: ${failure}`);
    markFailed();
  });
}

async function exportToFolder(
  songs: readonly QueuedSong[],
  options: ExportOptions,
  job: ExportJob,
): Promise<void> {
  const { output: folder } = options;
  const { taken, write } = await openOutputFolder(folder);
  const run = (some: readonly SongToExport<OnDisk>[]): Promise<SongOutcome[]> =>
    exportAndTell(some, songs, job, {
      taken,
      write: (name, file) => write(name, 'chunks' in file ? file.chunks : file),
    });
  const threads = threadsFor(songs, options, job);
  const outcomes = await (threads > 1
    ? onThreads(threads, songs, { options, job, folder }, run)
    : run(songs));
  tellWritten(outcomes.flatMap(({ files }) => files).length, folder);
}

async function exportFiles(paths: readonly string[], options: ExportOptions, job: ExportJob): Promise<void> {
  const { output } = options;
  const songs = await (await SongQueue.for(options, job)).songsOf(paths);
  // A pair goes into a folder, unless the output names its MIDI file.
  const isSeveral = givesSeveralFiles(job) && !(job.kind === 'midi' && MIDI_NAME.test(output));
  if (paths.length > 1 || options.all === true || isSeveral || namesFolder(output))
    return exportToFolder(songs, options, job);
  const pathFor = (name: string): string =>
    name.endsWith('.sf2') ? output.replace(MIDI_NAME, '.sf2') : output;
  await exportAndTell(songs, songs, job, { write: (name, { chunks }) => writeOutput(pathFor(name), chunks) });
}

export function wav(paths: readonly string[], options: WavCommandOptions): Promise<void> {
  const { seconds, loops, fade: fadeSeconds, rate: sampleRate, raw, dry, perTrack } = options;
  const audibleTracks = audibleTracksOf(options);
  const job: ExportJob = {
    kind: 'wav',
    seconds,
    loops,
    fadeSeconds,
    sampleRate,
    raw,
    dry,
    perTrack,
    audibleTracks,
  };
  return exportFiles(paths, options, job);
}

export function midi(paths: readonly string[], options: MidiCommandOptions): Promise<void> {
  const { loops, loopStyle, guessDrums } = options;
  const job: ExportJob = {
    kind: 'midi',
    loops,
    loopStyle,
    guessDrums,
    withSoundFont: options.sf2,
    audibleTracks: audibleTracksOf(options),
  };
  return exportFiles(paths, options, job);
}
