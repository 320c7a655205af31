import { once } from 'node:events';
import { hexOffset } from '../../core/base/numbers';
import { analyse } from '../../core/song/analysis/analyse';
import { traceLines } from '../../core/song/trace/lines';
import { concerning } from '../errors';
import { listingWithNames } from '../names';
import { checkRecognised, openSong, subjectOf, withoutStandInTiming } from '../songs';
import { print, tellDiagnostics } from '../terminal';
import type { NotesOptions } from './notes';

const LINES_AT_ONCE = 2000;

export async function trace(path: string, options: NotesOptions): Promise<void> {
  const { file, entry, song: loaded } = await openSong(path, options);
  await concerning(path, () => checkRecognised(file));
  const song = withoutStandInTiming(loaded);
  const analysis = analyse(song, { ticks: options.ticks }, await listingWithNames(file, entry, song));
  const lines = ['tick\ttrack\toffset\tcommand\toutcome'];
  for (const { tick, track, offset, command, outcome } of traceLines(song, analysis)) {
    if (lines.push([tick, track, hexOffset(offset), command, outcome].join('\t')) < LINES_AT_ONCE) continue;
    print(lines.splice(0));
    if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
  }
  print(lines);
  tellDiagnostics(path, file.archive.diagnostics);
  tellDiagnostics(subjectOf(file, entry), analysis.listing.diagnostics);
}
