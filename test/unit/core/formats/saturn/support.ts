import fc from 'fast-check';
import { expect } from 'vitest';
import { formatById } from '../../../../../core/files/registry';
import { saturn } from '../../../../../core/formats/saturn';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { InputError } from '../../../../../core/model/diagnostic';
import { IdleListener } from '../../../../../core/model/engine';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { Run } from '../../../../../core/song/playback/run';
import { scannedBy } from '../../../../support/scanning';
import { assembleText } from '../../../../support/assembly';
import { memoryFolder } from '../../../../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { renderNative } from '../../../../support/render';
import { looseSong } from '../../../../support/songs';

export const format = formatById('saturn');
export const [ssf] = saturn.containers;
export const RATE = 44100;

/** A bare song of these events, at 500 ticks a quarter and 120 BPM, so that a tick is a millisecond. */
export const songText = (events) => `.format saturn\n.resolution 500\n.tempo 500000\n${events}\nend\n`;
export const songOf = (events) => looseSong('saturn', assembleText(songText(events)));
export const sameBytes = (a, b) =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength));

/** After a seek, and in small blocks, the song gives the very samples that playing from the start does. */
export function expectExactSkip(song, seconds) {
  const [start, count] = [Math.round(seconds * RATE) + 7, 12800];
  const expected = renderNative(song, start + count).left.subarray(start);
  const run = new Run(format.start(song, new IdleListener(), 'sound'));
  const left = new Float32Array(count);
  run.skipTo(start);
  for (let at = 0; at < count; at += 128) run.render(left, new Float32Array(count), at, 128);
  expect(expected.some((sample) => sample !== 0)).toBe(true);
  expect(left.findIndex((sample, at) => sample !== expected[at])).toBe(-1);
}

export function fuzzSequences(files) {
  const property = fc.property(mutationsOf(...files), fc.nat(), (bytes, pick) => {
    format.detect(bytes);
    for (const { offset, size } of scannedBy(saturn, bytes))
      expect(offset + size).toBeLessThanOrEqual(bytes.length);
    const entries = format.entries(bytes);
    const song = looseSong('saturn', bytes, entries[pick % entries.length] ?? 0);
    const { listing } = analyse(song);
    expectPartition(listing, bytes);
    expect(listing.diagnostics.filter(({ offset }) => offset < 0 || offset > bytes.length)).toEqual([]);
    const describer = new RowDescriber(format, song, listing);
    const words = listing.rows.map((row) => describer.statement(row) + describer.meaning(row)).join('\n');
    expect(words).not.toMatch(/undefined|NaN/);
    expect(sameBytes(assembleText(disassemble(format, bytes)), bytes)).toBe(true);
  });
  fc.assert(property, fuzzOptions(60));
}

export function fuzzToneBanks(sequence, files) {
  // The voices lie beyond the reach of header mutations, so the first kilobyte is also damaged by itself.
  const damaged = files.flatMap((file) => [
    mutationsOf(file),
    fc
      .array(fc.tuple(fc.noBias(fc.nat(1023)), fc.noBias(fc.nat(255))), {
        minLength: 20,
        maxLength: 60,
        size: 'max',
      })
      .map((changes) => {
        const copy = file.slice();
        for (const [at, value] of changes) if (at > 96) copy[at] = value;
        return copy;
      }),
  ]);
  const property = fc.property(fc.oneof(...damaged), fc.nat(), (bytes, pick) => {
    const entry = pick % format.entries(sequence).length;
    const song = { ...looseSong('saturn', sequence, entry), bank: [{ name: 'bank', bytes, slot: -1 }] };
    format.banks.check(song);
    const { left } = renderNative({ ...song, bank: format.banks.trim(song) }, RATE / 2);
    expect(left.every((sample) => Math.abs(sample) <= 1)).toBe(true);
  });
  fc.assert(property, fuzzOptions(60));
}

export function fuzzRips(files, libraries, runs) {
  const property = fc.asyncProperty(mutationsOf(...files), async (bytes) => {
    const rip = await ssf.open(bytes, memoryFolder(libraries)).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
    });
    if (!rip) return;
    const song = rip.songs[rip.defaultSong].load();
    expectPartition(analyse(song).listing, song.bytes);
    expect(rip.members().length).toBeGreaterThan(0);
  });
  return fc.assert(property, fuzzOptions(runs));
}
