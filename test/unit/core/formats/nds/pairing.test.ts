import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { bankName, withFoundBank } from '../../../../../core/files/banks';
import { banksFromFiles } from '../../../../../core/formats/nds/pairing/banks-from-files';
import {
  buildRom,
  makeSbnk,
  makeSseq,
  makeSwar,
  noise,
  smallContents,
  smallSdat,
} from '../../../../support/archives';
import { memoryFolder } from '../../../../support/corpus';
import { songAmong } from '../../../../support/opened';
import { looseSong } from '../../../../support/songs';

const { sequences, sequenceArchives, banks, waveArchives } = smallContents();
const field = sequences[2].bytes;
const sbnk = banks[0].bytes;
const [oneWave, threeWaves] = waveArchives.map(({ bytes }) => bytes);
const slots = ({ bank }) => bank.map(({ slot, name }) => `${slot} ${name}`);

function choose(files, song = looseSong('sseq', field), beside = {}) {
  const named = Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
  return banksFromFiles(song, named, memoryFolder({ ...files, ...beside }));
}

describe('the bank of a loose sequence', () => {
  it('is the one of the same name, in any letter case', async () => {
    const files = {
      'v1.2.sseq': field,
      'V1.2.SBNK': sbnk,
      'v1.2.swar': oneWave,
      'v1.2.3.swar': threeWaves,
      'x.swar': oneWave,
    };
    expect(slots(await songAmong({ ...files, 's.sdat': smallSdat() }, 'v1.2.sseq'))).toEqual([
      '-1 V1.2.SBNK',
      '0 v1.2.swar',
      '3 v1.2.3.swar',
    ]);
  });

  it('is otherwise that of an SDAT with the same song, padded or not, with its settings', async () => {
    const files = { 'a.sdat': noise(99), 'b.sdat': smallSdat(), 'x.sseq': concatBytes([field, [0, 0]]) };
    const song = await songAmong(files, 'x.sseq');
    expect([bankName(song), song.settings]).toEqual([
      'BANK_FIELD',
      { volume: 80, channelPriority: 64, channelMask: 0x10 },
    ]);
  });

  it("is that of the copy with the file's name, where an SDAT has the song twice", async () => {
    const twice = smallSdat({
      sequences: [
        { name: 'DAY', bytes: field, bank: 0 },
        { name: 'NIGHT', bytes: field, bank: 2 },
      ],
    });
    expect(bankName(await songAmong({ 's.sdat': twice, 'night.sseq': field }, 'night.sseq'))).toBe(
      'BANK_FIELD',
    );
  });

  it("is each entry's own for an SSAR", async () => {
    const files = { 's.sdat': smallSdat(), 'fx.ssar': sequenceArchives[0].bytes };
    expect(bankName(await songAmong(files, 'fx.ssar', '0'))).toBe('BANK_TITLE');
    expect(bankName(await songAmong(files, 'fx.ssar', '2'))).toBe('BANK_FIELD');
  });

  it('is none if the neighbours are other songs, junk or unreadable', async () => {
    const files = {
      's.sdat': smallSdat(),
      'x.sseq': makeSseq([1]),
      'x.sbnk': noise(80),
      'x.bytescore.json': noise(9),
    };
    expect((await songAmong(files, 'x.sseq')).bank).toEqual([]);
    const locked = { ...memoryFolder(files), read: () => Promise.reject(new Error('No permission')) };
    expect((await withFoundBank(looseSong('sseq', field), 'x.sseq', locked)).bank).toEqual([]);
  });

  it('never follows a link out of the folder', async () => {
    const sidecar = Buffer.from(JSON.stringify({ links: { '.swar': '../other.swar' } }));
    const files = { 'x.sbnk': sbnk, 'x.bytescore.json': sidecar };
    const asked = [];
    const folder = { ...memoryFolder(files), read: async (name) => (asked.push(name), files[name]) };
    await withFoundBank(looseSong('sseq', field), 'x.sseq', folder);
    expect(asked.sort()).toEqual(['x.bytescore.json', 'x.sbnk']);
  });

  const sets = [1, 2].map((seed) => [makeSseq([seed]), makeSbnk([0, seed]), makeSwar(seed)]);
  it.each([
    ['after each song', sets.flat()],
    ['before each song', sets.flatMap((set) => set.toReversed())],
    ['sorted by kind', [0, 1, 2].flatMap((kind) => sets.map((set) => set[kind]))],
  ])("lies in a game's own container, %s", async (_, parts) => {
    const pack = concatBytes(parts.flatMap((part) => [noise(7), part]));
    for (const index of [0, 1]) {
      const song = await songAmong({ 'sound.pak': pack }, 'sound.pak', String(index));
      expect([song.bytes, ...song.bank.map(({ bytes }) => bytes)]).toEqual(sets[index]);
    }
  });
});

describe('a chosen bank', () => {
  it('takes its wave archives in the order given, whatever their names', async () => {
    const [choice] = await choose({ z: threeWaves, bank: sbnk, a: makeSwar(5, { waves: 3 }) });
    expect(slots(choice)).toEqual(['-1 bank', '0 z', '1 a']);
  });

  it('puts them in another order only if that alone has every sample', async () => {
    expect(slots((await choose({ bank: sbnk, a: threeWaves, b: oneWave }))[0])).toEqual([
      '-1 bank',
      '0 b',
      '1 a',
    ]);
    expect(slots((await choose({ bank: sbnk, a: threeWaves }))[0])).toEqual(['-1 bank', '0 a']);
    expect(slots((await choose({ bank: makeSbnk([2, 0]), a: oneWave }))[0])).toEqual(['-1 bank', '2 a']);
  });

  it('finds the files of the same name that were left unnamed', async () => {
    const all = { 'b.sbnk': sbnk, 'b.swar': oneWave, 'b.1.swar': threeWaves };
    expect(slots((await choose({ 'b.sbnk': sbnk }, undefined, all))[0])).toEqual([
      '-1 b.sbnk',
      '0 b.swar',
      '1 b.1.swar',
    ]);
    expect(slots((await choose({ 'b.1.swar': threeWaves }, undefined, all))[0])).toEqual([
      '-1 b.sbnk',
      '1 b.1.swar',
    ]);
  });

  it("may be any of an SDAT's or a ROM's, with that of the same song first", async () => {
    for (const archive of [smallSdat(), buildRom({ 's.sdat': smallSdat() })]) {
      const choices = await choose({ archive });
      expect(choices.map(bankName)).toEqual(['BANK_FIELD', 'BANK_TITLE']);
      expect(choices[0].settings.volume).toBe(80);
    }
  });

  it('is first that of the song that was edited', async () => {
    const edited = looseSong('sseq', makeSseq([48, 50, 52, 53, 55, 59]));
    expect((await choose({ archive: smallSdat() }, edited)).map(bankName)).toEqual([
      'BANK_FIELD',
      'BANK_TITLE',
    ]);
    const other = looseSong('sseq', makeSseq(Array.from(noise(40), (byte) => byte & 31)));
    expect((await choose({ archive: smallSdat() }, other)).map(bankName)).toEqual([
      'BANK_TITLE',
      'BANK_FIELD',
    ]);
  });

  it('is refused with the reason', async () => {
    await expect(choose({ 'a.swar': oneWave })).rejects.toThrow(/a.swar holds only samples/);
    await expect(choose({ 'a.png': noise(99) })).rejects.toThrow(/a.png is not a Nintendo DS bank/);
    await expect(choose({ sbnk, ...Array(5).fill(oneWave) })).rejects.toThrow(/at most 4 wave archives/);
  });
});
