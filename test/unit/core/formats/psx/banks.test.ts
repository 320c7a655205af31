import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { formatById } from '../../../../../core/files/registry';
import { readBank, readLayout } from '../../../../../core/formats/psx/bank/vab';
import { psx } from '../../../../../core/formats/psx';
import { EMPTY_FOLDER } from '../../../../../core/model/archive';
import { startRun } from '../../../../../core/song/playback/start-run';
import { buildVab } from '../../../../../examples/build/psx-bank';
import { exampleBytes, memoryFolder } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { renderNative } from '../../../../support/render';
import { looseSong } from '../../../../support/songs';
import { songOf } from './songs';
import { scannedBy } from '../../../../support/scanning';

const { banks } = formatById('psx');
const seq = exampleBytes('harbour-waltz.seq');
const vab = exampleBytes('harbour-waltz.vab');
const { headerSize, toneBlocks } = readLayout(vab);
const [vh, vb] = [vab.slice(0, headerSize), vab.slice(headerSize)];
const unrelated = buildVab([{ number: 100, tones: [{ sample: { values: [0], baseKey: 60 } }] }]);

const waltz = () => looseSong('psx', seq.slice());
const withBank = (song, bytes) => ({ ...song, bank: [{ name: 'a.vab', slot: 0, bytes }] });
const namesOf = (choice) => choice?.bank.map(({ name }) => name);
const filesOf = (files) => Object.entries(files).map(([name, bytes]) => ({ name, bytes }));

describe('finding a bank', () => {
  it.each([
    [{ 'a.vab': vab, 'SONG.VAB': unrelated }, ['SONG.VAB']],
    [{ 'song.vh': vh, 'Song.VB': vb }, ['song.vh', 'Song.VB']],
    [{ 'a.vab': unrelated, 'b.vh': vh, 'b.vb': vb }, ['b.vh', 'b.vb']],
    [{ 'song.vh': vh, 'song.vab': seq, 'z.vab': vab }, ['z.vab']],
    [{ 'a.vab': unrelated, 'b.vb': vb }, undefined],
  ])('among %# gives the namesake, or else one that fits', async (files, names) => {
    expect(namesOf(await banks.find(waltz(), 'song.seq', memoryFolder(files)))).toEqual(names);
  });

  it('takes the nearest of those packed in the same file', async () => {
    const pack = concatBytes([
      vab,
      new Uint8Array(0x8000 - vab.length),
      seq,
      new Uint8Array(0x800 - seq.length),
      vab,
    ]);
    const choice = await banks.find(waltz(), 'music.dat', memoryFolder({ 'music.dat': pack }));
    expect(choice.bank).toMatchObject([{ name: 'music.dat at 0x8800', slot: 0, bytes: vab }]);
  });
});

describe('choosing a bank', () => {
  it.each([
    [{ 'x.bin': vab }, {}, [['x.bin']]],
    [{ 'body.bin': vb, 'head.bin': vh }, {}, [['head.bin', 'body.bin']]],
    [{ 'a.vh': vh }, { 'a.vb': vb }, [['a.vh', 'a.vb']]],
    [{ 'a.vb': vb }, { 'A.VH': vh }, [['A.VH', 'a.vb']]],
    [{ 'a.vab': unrelated, 'b.vab': vab }, {}, [['b.vab'], ['a.vab']]],
    [{ 'pack.dat': concatBytes([[0], vab]) }, {}, [['pack.dat at 0x0001']]],
  ])('pairs up case %#', async (chosen, beside, names) => {
    expect((await banks.fromFiles(waltz(), filesOf(chosen), memoryFolder(beside))).map(namesOf)).toEqual(
      names,
    );
  });

  it.each([
    ['a.vh', /only a bank's header/, vh],
    ['a.vb', /only a bank's samples/, vb],
    ['a.vab', /header is not whole/, vab.slice(0, 100)],
    ['a.seq', /not a PlayStation bank/, seq],
  ])('says why %s alone will not do', async (name, message, bytes) => {
    await expect(banks.fromFiles(waltz(), [{ name, bytes }], EMPTY_FOLDER)).rejects.toThrow(message);
  });
});

describe('reading a bank', () => {
  it('gives a program the block after those of the programs in use below it', () => {
    const { programs } = readBank(withBank(waltz(), vab).bank);
    expect([0, 1, 9, 21].map((number) => programs[number].tones.map(({ sample }) => sample))).toEqual([
      [1, 2],
      [],
      [3],
      [4, 4],
    ]);
  });

  it('reads the 64 programs and 4-byte size units of old versions', () => {
    const old = concatBytes([vh.subarray(0, 32 + 64 * 16), vh.subarray(toneBlocks), vb]);
    old[4] = 4;
    const { sizeTable, sampleSizes } = readLayout(old);
    sampleSizes.forEach((size, sample) =>
      new DataView(old.buffer).setUint16(sizeTable + 2 * sample, size / 2, true),
    );
    expect(renderNative(withBank(waltz(), old), 5000).raw).toEqual(
      renderNative(withBank(waltz(), vab), 5000).raw,
    );
  });

  it('plays noise for sample 255', () => {
    const noisy = vab.slice().fill(255, toneBlocks + 22, toneBlocks + 23);
    const { left } = renderNative(withBank(songOf('note 0, cn2, 127|wait 96|end'), noisy), 44100);
    expect(left.subarray(-1000).filter((sample, at, all) => sample * all[at + 1] < 0).length).toBeGreaterThan(
      100,
    );
  });

  it('reports each thing that the song misses once, at its first note', () => {
    const song = songOf('note 1, cn4, 9|note 1, dn4, 9|note 0, cn4, 9|note 9, cn4, 9|end');
    expect(
      banks
        .check(withBank(song, vab.slice(0, headerSize + 16)))
        .map(({ offset, message }) => [offset, message]),
    ).toEqual([
      [0, `The bank is cut short: it lacks ${vb.length - 16} bytes of samples.`],
      [16, 'The bank has no program 1, so its notes are silent.'],
      [23, 'Program 0 has no tone for C4, so that note is silent.'],
      [27, 'Program 9 plays sample 3, which the bank lacks.'],
    ]);
    expect(banks.check(withBank(waltz(), vab))).toEqual([]);
  });

  it('trims away the samples that a song cannot play', () => {
    const song = withBank(songOf('program 0, 32|note 0, cn3, 99|wait 9|end'), vab);
    const bank = banks.trim(song);
    expect(bank[0].bytes.length).toBeLessThan(vab.length / 2);
    expect(renderNative({ ...song, bank }, 5000).raw).toEqual(renderNative(song, 5000).raw);
  });

  it('plays, checks, trims and scans damaged banks', () => {
    const anywhere = fc
      .tuple(fc.noBias(fc.nat(headerSize - toneBlocks)), fc.nat(255))
      .map(([at, value]) => vab.with(toneBlocks + at, value));
    fc.assert(
      fc.property(fc.oneof(mutationsOf(vab), anywhere), (bytes) => {
        const song = withBank(waltz(), bytes);
        banks.check(song);
        scannedBy(psx, bytes);
        const run = startRun({ ...song, bank: banks.trim(song) });
        run.skipTo(6 * 44100);
        const left = new Float32Array(2000);
        run.render(left, left.slice(), 0, left.length);
        expect(left.every((sample) => Math.abs(sample) <= 1)).toBe(true);
      }),
      fuzzOptions(60),
    );
  });
});
