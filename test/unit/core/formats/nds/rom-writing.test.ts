import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { joined } from '../../../../../core/base/pieces';
import { chooseSong } from '../../../../../core/files/choose-song';
import { unpackLz } from '../../../../../core/formats/nds/container/lz';
import { packLz } from '../../../../../core/formats/nds/container/lz-pack';
import { makeSseq, noise, packLz10, packLz11 } from '../../../../support/archives';
import { sha256 } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import {
  buildNarc,
  cartridge,
  changed,
  gameSdat,
  longSseq,
  narcMembers,
  readCartridge,
} from '../../../../support/modding';
import { openBytes } from '../../../../support/opened';

const sdat = gameSdat();
const packed = packLz10(sdat);
const FILES = {
  'first.bin': noise(700, 1),
  'sound.sdat': sdat,
  'next.bin': noise(90, 2),
  'pack.narc': buildNarc([noise(33, 3), sdat, noise(10, 4), sdat]),
  'menu.lz': packed,
  'last.sdat': sdat,
};
const hashed = (value) =>
  JSON.stringify(value, (_, inner) => (inner instanceof Uint8Array ? sha256(inner) : inner));
const sequencesOf = ({ songs }) => songs.map((song) => sha256(song.load().bytes)).sort();
const replaced = async (rom, id, notes) =>
  changed(await openBytes(rom), id, { type: 'replace', sequence: longSseq(notes) });
const set = async (rom, id) => changed(await openBytes(rom), id, { type: 'set', values: { volume: 1 } });

describe('any series of changes to a ROM', () => {
  const step = fc.record({
    part: fc.nat(4),
    notes: fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 9000 })),
    isSaved: fc.boolean(),
  });

  it.each([{}, { trimmed: true }, { signed: false, trimmed: true }, { dsi: 'homebrew', trimmed: true }])(
    'that is %o leaves its programs, signature and other files where they were',
    async (layout) => {
      const original = cartridge(FILES, layout);
      const old = readCartridge(original);
      const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 5 }), async (steps) => {
        let archive = await openBytes(original);
        const touched = new Set();
        for (const { part, notes, isSaved } of steps) {
          touched.add(
            Object.keys(FILES).findIndex((name) =>
              archive.shell.parts[part].name.startsWith(name.split('.')[0]),
            ),
          );
          const next = await changed(archive, part === 0 ? 'seq2' : `${part}:seq2`, {
            type: 'replace',
            sequence: longSseq(notes),
          });
          const [rom, reopened] = [readCartridge(next.bytes), await openBytes(next.bytes)];
          const untouched = ({ files, ...rest }) => hashed([rest, files.filter((_, id) => !touched.has(id))]);
          expect(untouched(rom)).toBe(untouched(old));
          expect(hashed(narcMembers(rom.files[3].bytes).filter((_, index) => index % 2 === 0))).toBe(
            hashed([noise(33, 3), noise(10, 4)]),
          );
          expect([
            rom.files.filter(({ offset }) => offset % 0x200 !== 0),
            next.bytes.length >= original.length,
          ]).toEqual([[], true]);
          expect([sequencesOf(reopened), reopened.diagnostics]).toEqual([sequencesOf(next.archive), []]);
          archive = isSaved ? reopened : next.archive;
        }
      });
      expect(old.faults).toEqual([]);
      await fc.assert(property, fuzzOptions(12));
    },
  );
});

describe('a ROM', () => {
  const rom = cartridge(FILES);

  it('is identical with no change, and after a change and its opposite', async () => {
    const there = await set(rom, '4:seq0');
    const back = await changed(there.archive, '4:seq0', { type: 'set', values: { volume: 100 } });
    const written = [joined((await openBytes(rom)).shell.pieces()), back.bytes, there.bytes];
    expect(written.map((bytes) => sha256(bytes) === sha256(rom))).toEqual([true, true, false]);
  });

  it('keeps a file in its place while it fits, and clears the place of one that moves', async () => {
    const { offset } = readCartridge(rom).files[1];
    expect(readCartridge((await replaced(rom, 'seq2', 8)).bytes).files[1].offset).toBe(offset);
    const { archive, bytes } = await replaced(rom, 'seq2', 999);
    expect(new Set(bytes.subarray(offset, offset + sdat.length))).toEqual(new Set([255]));
    const { fileOffset } = chooseSong(archive, 'seq2');
    expect(bytes.slice(fileOffset, fileOffset + longSseq(999).length)).toEqual(longSseq(999));
  });

  it('is not copied for a change', async () => {
    const { archive } = await replaced(rom, 'seq2', 999);
    const fresh = archive.shell.pieces().filter(({ buffer }) => buffer !== rom.buffer);
    expect(joined(fresh).length).toBeLessThan(10_000 + 2 * sdat.length);
  });

  it('spares what a hack has put past its used size', async () => {
    const hacked = rom.slice();
    hacked.set(noise(99), 0xd000);
    expect((await replaced(hacked, 'seq2', 9000)).bytes.slice(0xd000, 0xd000 + 99)).toEqual(noise(99));
  });

  it('leaves a place that two files share to the other one', async () => {
    const shared = cartridge({ 'a.sdat': sdat, 'b.sdat': [1] });
    const table = new DataView(shared.buffer).getUint32(0x48, true);
    shared.copyWithin(table + 8, table, table + 8);
    const { files } = readCartridge((await set(shared, 'seq0')).bytes);
    expect(files.map(({ bytes }) => sha256(bytes) === sha256(sdat))).toEqual([false, true]);
  });

  it.each([packed, packLz11(sdat)])(
    'compresses an SDAT again as it was, and warns if it has grown',
    async (stored) => {
      const { archive, bytes } = await replaced(cartridge({ 'a.lz': stored }), 'seq2', 99);
      const [file] = readCartridge(bytes).files;
      expect([file.bytes[0], unpackLz(file.bytes).bytes]).toEqual([stored[0], archive.shell.parts[0].bytes]);
      expect(archive.shell.warnings).toEqual([expect.stringContaining('has grown')]);
    },
  );

  it('changes a loose sequence', async () => {
    const { bytes } = await replaced(cartridge({ 'a.sseq': makeSseq([1]), 'b.bin': noise(9) }), '0', 300);
    expect(readCartridge(bytes).files.map((file) => file.bytes)).toEqual([longSseq(300), noise(9)]);
  });

  it.each([
    ['lies in a program', cartridge({ a: [1] }, { inProgram: sdat }), 'cannot grow'],
    [
      "lies in a game's own container",
      cartridge({ a: concatBytes([noise(64), sdat, noise(64)]) }),
      'cannot grow',
    ],
    ['is hashed for the DSi', cartridge(FILES, { dsi: 'enhanced' }), 'must not move'],
  ])(
    'takes a change in place but refuses growth, and offers the SDAT, where that %s',
    async (_, tight, reason) => {
      const { bytes } = await set(tight, 'seq0');
      expect(tight.filter((byte, at) => byte !== bytes[at])).toHaveLength(1);
      const error = await replaced(tight, 'seq2', 999).catch((thrown) => thrown);
      expect(error.message).toContain(reason);
      expect(chooseSong(await openBytes(error.part.bytes), 'seq2').load().bytes).toEqual(longSseq(999));
    },
  );

  it('says what a DSi will make of it', async () => {
    const { archive } = await set(cartridge(FILES, { dsi: 'enhanced' }), 'seq0');
    expect(archive.shell.warnings).toEqual([expect.stringContaining('DS mode only')]);
    await expect(set(cartridge(FILES, { dsi: 'exclusive' }), 'seq0')).rejects.toThrow('DSi-only');
  });

  it('is not written if it is cut short', async () => {
    await expect(set(cartridge(FILES, { trimmed: true }).subarray(0, -600), 'seq0')).rejects.toThrow(
      'cut short',
    );
  });
});

it('compresses anything so that it unpacks again', () => {
  const files = mutationsOf(sdat, concatBytes([noise(99), new Uint8Array(999), noise(99)]));
  const property = fc.property(files, fc.constantFrom(0x10, 0x11), (bytes, type) => {
    fc.pre(bytes.length > 0);
    expect(Buffer.compare(unpackLz(packLz(bytes, type)).bytes, bytes)).toBe(0);
  });
  fc.assert(property, fuzzOptions(60));
  expect(packLz(sdat, 0x10).length).toBeLessThan(1.1 * packed.length);
});
