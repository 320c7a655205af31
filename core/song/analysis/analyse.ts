import type { Listing } from '../../model/listing';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { remarkOnPrograms } from '../instruments/program-rows';
import { driftDiagnostics } from './out-of-step';
import { problemsOfSong } from './outline';
import { type Extent, perform } from './perform';
import { TracingRecorder } from './tracing-recorder';

export interface Analysis {
  /** With each row's tick, the trace's summary, and the problems of decoding, performing and the bank together. */
  readonly listing: Listing;
  readonly performance: Performance;
}

/** Performs a song, by default for one pass. It is decoded too, unless its listing is given, which is not changed. */
export function analyse(song: Song, extent?: Extent, decoded?: Listing): Analysis {
  const { format } = song;
  const listing = decoded ?? format.decode(song.bytes, song.entry);
  const recorder = new TracingRecorder(song.bytes.length, listing.rows);
  const performance = perform(song, extent, recorder);
  const rows = listing.rows.map((row) => {
    // Truncating gives a machine integer. A float would make the engine lay out every row anew.
    const tick = Math.trunc(recorder.firstTicks[row.offset]);
    if (decoded) return tick === row.tick ? row : { ...row, tick };
    row.tick = tick;
    return row;
  });
  remarkOnPrograms(rows, song, performance);

  const trace = recorder.summary(performance, format.midi.keyOffset);
  const diagnostics = problemsOfSong(song, listing, performance, driftDiagnostics(listing, trace.drifts));
  return { listing: { ...listing, rows, trace, diagnostics }, performance };
}
