import { ALL_TRACKS } from '../../core/model/engine';
import type { Song } from '../../core/model/song';
import {
  type Destination,
  type ExportJob,
  exportSongs,
  givesSeveralFiles,
} from '../../core/song/export/batch';
import type { LoopStyle } from '../../core/song/export/midi';
import { markFailed } from '../errors';
import { SongQueue, type SongSelection } from '../song-queue';
import { SongLoader, withoutStandInTiming } from '../songs';
import { tell, tellWritten, terminalWork } from '../terminal';
import { namesFolder, openOutputFolder, writeOutput } from '../write';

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

async function destinationOf(output: string, isFolder: boolean): Promise<Destination> {
  const pathFor = (name: string): string =>
    name.endsWith('.sf2') ? output.replace(MIDI_NAME, '.sf2') : output;
  if (!isFolder) return { write: (name, { chunks }) => writeOutput(pathFor(name), chunks) };
  const { taken, write } = await openOutputFolder(output);
  return { taken, write: (name, { chunks }) => write(name, chunks) };
}

async function exportFiles(
  paths: readonly string[],
  options: ExportOptions,
  job: ExportJob,
  prepare: (song: Song) => Song,
): Promise<void> {
  const songs = await new SongQueue(options, await SongLoader.for(options), prepare).songsOf(paths);
  // A pair goes into a folder, unless the output names its MIDI file.
  const isSeveral = givesSeveralFiles(job) && !(job.kind === 'midi' && MIDI_NAME.test(options.output));
  const isFolder = paths.length > 1 || options.all === true || isSeveral || namesFolder(options.output);
  const destination = await destinationOf(options.output, isFolder);
  let position = 0;
  const outcomes = await exportSongs(songs, job, destination, terminalWork(), ({ notices, failure }) => {
    const { subject } = songs[position++];
    for (const notice of notices) tell('warning', `${subject}: ${notice}`);
    if (failure === undefined) return;
    tell('error', `${subject}: ${failure}`);
    markFailed();
  });
  if (isFolder) tellWritten(outcomes.flatMap(({ files }) => files).length, options.output);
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
  return exportFiles(paths, options, job, (song) => song);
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
  return exportFiles(paths, options, job, withoutStandInTiming);
}
