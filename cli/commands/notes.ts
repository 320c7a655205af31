import { analyse } from '../../core/song/analysis/analyse';
import { listedNotes } from '../../core/song/analysis/note-list';
import { concerning } from '../errors';
import { checkRecognised, openSong, type SongOptions, subjectOf, withoutStandInTiming } from '../songs';
import { print, tellDiagnostics } from '../terminal';

export interface NotesOptions extends SongOptions {
  readonly ticks?: number;
}

const COLUMNS = ['tick', 'track', 'key', 'velocity', 'length'] as const;

export async function notes(path: string, options: NotesOptions): Promise<void> {
  const { file, entry, song: loaded } = await openSong(path, options);
  await concerning(path, () => checkRecognised(file));
  const song = withoutStandInTiming(loaded);
  const { listing, performance } = analyse(song, { ticks: options.ticks });
  const rows = listedNotes(performance).map((note) => COLUMNS.map((column) => note[column]).join('\t'));
  print([COLUMNS.join('\t'), ...rows]);
  tellDiagnostics(path, file.archive.diagnostics);
  tellDiagnostics(subjectOf(file, entry), listing.diagnostics);
}
