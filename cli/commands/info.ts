import { clockTime, decimal, hexOffset, plural } from '../../core/base/numbers';
import { bankName, builtInBankOf } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { settingsOf } from '../../core/kit/formats';
import type { SongEntry } from '../../core/model/archive';
import type { Diagnostic } from '../../core/model/diagnostic';
import type { Performance } from '../../core/model/performance';
import type { Song } from '../../core/model/song';
import { analyse, type Analysis } from '../../core/song/analysis/analyse';
import { listedNotes } from '../../core/song/analysis/note-list';
import { beatsPerMinute, secondsAt } from '../../core/kit/sequencing/time';
import { concerning, markFailed } from '../errors';
import { type OpenedFile, openPath, refusalOf, SongLoader, type SongOptions } from '../songs';
import { columns, print, printableLines, tell } from '../terminal';

export interface InfoOptions extends SongOptions {
  readonly json?: boolean;
}

/** The song that is described in full. */
interface Chosen extends Analysis {
  readonly entry: SongEntry;
  readonly song: Song;
}

const ENDINGS: Record<Performance['ending'], string> = {
  ends: 'then it ends',
  loops: 'then it loops',
  cut: 'where it is cut without having ended or looped',
};

/** The file's own, then the chosen song's, at offsets in the file wherever the song has a place in it. */
function diagnosticsOf(
  { archive }: OpenedFile,
  chosen: Chosen | undefined,
): (Diagnostic & { song?: string })[] {
  if (!chosen) return [...archive.diagnostics];
  const { id, fileOffset = 0 } = chosen.entry;
  const own = chosen.listing.diagnostics.map((each) => ({
    ...each,
    offset: fileOffset + each.offset,
    song: id,
  }));
  return [...archive.diagnostics, ...own];
}

function effectsOf(song: Chosen['song']): string | undefined {
  return song.bank.length > 0 ? song.format.effects?.(song)?.name : undefined;
}

function songJson({ entry, song, listing, performance }: Chosen): object {
  const { loop } = performance;
  return {
    id: entry.id,
    name: entry.name,
    format: song.format.id,
    size: song.bytes.length,
    bank: song.bank.filter(({ isEffect }) => !isEffect).map(({ name }) => name),
    effects: effectsOf(song),
    settings: settingsOf(song.format, song),
    ticksPerQuarter: performance.meter.ticksPerQuarter,
    ticks: performance.endTick,
    seconds: performance.seconds,
    ending: performance.ending,
    loop: loop && {
      ...loop,
      startSeconds: secondsAt(performance, loop.startTick),
      endSeconds: secondsAt(performance, loop.endTick),
    },
    notes: listedNotes(performance).length,
    tracks: listing.tracks.map(({ index, name }) => ({ index, name })),
    variables: listing.variables.map(({ index }) => index),
    usesRandom: listing.usesRandom,
  };
}

function fileJson(file: OpenedFile, chosen: Chosen | undefined): string {
  const { format, formatName, songs } = file.archive;
  const described = {
    format,
    formatName,
    songs: songs.map(({ id, name, bankName: bank, fileOffset: offset }) => ({ id, name, bank, offset })),
    song: chosen && songJson(chosen),
    diagnostics: diagnosticsOf(file, chosen),
  };
  return printableLines(JSON.stringify(described, undefined, 2));
}

/** A row with nothing to say has an empty value. */
function songRows({ entry, song, listing, performance }: Chosen): string[][] {
  const { format } = song;
  const { loop, meter, tempos } = performance;
  const timeAt = (tick: number): string => `${clockTime(secondsAt(performance, tick))} (tick ${tick})`;
  const settings = Object.entries(settingsOf(format, song)).map(([key, value]) => `${key}=${value}`);
  return [
    [
      'Song',
      `${entry.name === entry.id ? entry.id : `${entry.name} (${entry.id})`}, ${plural(song.bytes.length, 'byte')}`,
    ],
    [
      'Length',
      `${clockTime(performance.seconds)} (${plural(performance.endTick, 'tick')}), ${ENDINGS[performance.ending]}`,
    ],
    ['Loop', loop ? `${timeAt(loop.startTick)} to ${timeAt(loop.endTick)}` : ''],
    [
      'Tempo',
      meter.ticksPerQuarter > 0 ? `${decimal(beatsPerMinute(meter, tempos[0]), 1)} BPM at the start` : '',
    ],
    ['Tracks', listing.tracks.map(({ index }) => index).join(', ')],
    ['Notes', String(listedNotes(performance).length)],
    ['Bank', format.banks ? bankName(song) || (builtInBankOf(song)?.name ?? 'none') : ''],
    ['Effects', effectsOf(song) ?? ''],
    ['Settings', settings.join(' ')],
    ['Variables', listing.variables.map(({ index }) => index).join(', ')],
    ['Random', listing.usesRandom ? 'yes: --seed changes it' : ''],
  ];
}

function fileText(file: OpenedFile, chosen: Chosen | undefined): string[] {
  const { format, formatName, songs } = file.archive;
  const summary = [
    ['Format', `${formatName} (${format})`],
    ['Songs', songs.length === 1 ? '' : String(songs.length)],
    ...(chosen ? songRows(chosen) : []),
  ];
  const songList = songs.map(({ id, name, bankName: bank, fileOffset }) => [
    id,
    name,
    fileOffset ? hexOffset(fileOffset) : '',
    bank,
  ]);
  const problems = diagnosticsOf(file, chosen).map(({ severity, offset, message }) => [
    severity,
    hexOffset(offset),
    message,
  ]);
  const sections = [summary.filter(([, value]) => value !== ''), songs.length > 1 ? songList : [], problems];
  return sections.flatMap((rows) => (rows.length > 0 ? ['', ...columns(rows)] : [])).slice(1);
}

export async function info(path: string, options: InfoOptions): Promise<void> {
  const loader = await SongLoader.for(options);
  await concerning(path, async () => {
    const file = await openPath(path, options);
    let chosen: Chosen | undefined;
    if (file.archive.songs.length > 0 || options.song !== undefined) {
      const entry = chooseSong(file.archive, options.song);
      const song = await loader.load(file, entry);
      chosen = { entry, song, ...analyse(song) };
    }
    print(options.json ? [fileJson(file, chosen)] : fileText(file, chosen));
    const refusal = refusalOf(file);
    if (refusal === undefined) return;
    tell('error', `${path}: ${refusal}`);
    markFailed();
  });
}
