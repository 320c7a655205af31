import { remembered } from '../../base/cache';
import { guessDiagnostics } from '../../kit/containers/guess';
import { DiagnosticList } from '../../kit/listing/diagnostic-list';
import type { Diagnostic } from '../../model/diagnostic';
import type { Outline } from '../../model/listing';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { performWithPauses } from './perform';

// The steps of an export each need these, so they are kept for as long as the song is.

const passes = new WeakMap<Song, Performance>();

export async function onePassOf(song: Song, pause: () => Promise<void>): Promise<Performance> {
  const performance = passes.get(song) ?? (await performWithPauses(song, {}, pause));
  passes.set(song, performance);
  return performance;
}

export const outlineOf = remembered(({ format, bytes, entry }: Song): Outline => {
  const { tracks, diagnostics } = format.outline?.(bytes, entry) ?? format.decode(bytes, entry);
  return { tracks, diagnostics };
});

/** The problems of decoding, performing and the bank together, with any `further` ones. */
export function problemsOfSong(
  song: Song,
  { diagnostics: all }: Outline,
  performance: Performance,
  further: readonly Diagnostic[] = [],
): Diagnostic[] {
  const { format } = song;
  const own = all.length > 0 ? (format.ownProblems?.(song.bytes, song.entry, all) ?? all) : all;
  // The sequencer meets the errors that the decoder has found, and would only say them again.
  const failing = new Set(own.filter((d) => d.severity === 'error').map((d) => d.offset));
  const diagnostics = new DiagnosticList();
  for (const diagnostic of [
    ...own,
    ...performance.diagnostics.filter(({ offset }) => !failing.has(offset)),
    ...further,
    ...guessDiagnostics(song),
    ...(format.banks?.check?.(song, performance) ?? []),
  ]) {
    diagnostics.add(diagnostic);
  }
  return diagnostics.sorted();
}
