import { expect } from 'vitest';
import { RowDescriber } from '../../core/kit/listing/describe';
import { analyse } from '../../core/song/analysis/analyse';
import { expectPartition } from './fuzz';
import { renderNative } from './render';

/** Whatever its bytes, a song is listed whole and put into words, and plays the same with its bank trimmed. */
export function expectSurvives(song) {
  const { format } = song;
  const { listing } = analyse(song);
  expectPartition(listing, song.bytes);
  const describer = new RowDescriber(format, song, listing);
  expect(
    listing.rows.map((row) => describer.meaning(row)).filter((text) => /undefined|NaN|Infinity/.test(text)),
  ).toEqual([]);
  const samples = format.audio.sampleRate;
  const trimmed = { ...song, bank: format.banks.trim(song) };
  expect(Buffer.compare(renderNative(trimmed, samples).raw, renderNative(song, samples).raw)).toBe(0);
}
