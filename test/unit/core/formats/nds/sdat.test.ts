import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes, u32leAt } from '../../../../../core/base/bytes';
import { chooseSong } from '../../../../../core/files/choose-song';
import { fatRecords } from '../../../../../core/formats/nds/container/sdat-layout';
import { U32LE } from '../../../../../core/kit/listing/codecs';
import { LIMITS } from '../../../../../core/model/limits';
import { buildSdat } from '../../../../../examples/build/sdat';
import {
  bigSdat,
  makeSsar,
  makeSseq,
  noise,
  packLz10,
  smallContents,
  smallSdat,
} from '../../../../support/archives';
import { fuzzOptions } from '../../../../support/fuzz';
import { openBytes } from '../../../../support/opened';

const contents = smallContents();
const summary = ({ songs }) => songs.map(({ id, name, bankName }) => `${id} ${name} ${bankName}`);
const filesOf = (bytes) => fatRecords(bytes).map(({ offset, size }) => bytes.slice(offset, offset + size));

function patched(bytes, at, ...words) {
  const copy = bytes.slice();
  copy.set(
    words.flatMap((word) => U32LE.write(word)),
    at,
  );
  return copy;
}

describe('an SDAT', () => {
  it('lists sequences and the entries of its SSARs under their own numbers', async () => {
    const archive = await openBytes(smallSdat(), 'sound.sbin');
    expect(archive).toMatchObject({ format: 'sdat', diagnostics: [] });
    expect(summary(archive)).toEqual([
      'seq0 TITLE BANK_TITLE',
      'seq2 FIELD BANK_FIELD',
      'arc0_0 JUMP BANK_TITLE',
      'arc0_2 EFFECTS_0002 BANK_FIELD',
    ]);
  });

  it('makes up names when it has none', async () => {
    expect(summary(await openBytes(smallSdat({ nameless: true })))).toEqual([
      'seq0 SEQ_0000 BANK_0000',
      'seq2 SEQ_0002 BANK_0002',
      'arc0_0 SEQARC_0000_0000 BANK_0000',
      'arc0_2 SEQARC_0000_0002 BANK_0002',
    ]);
  });

  it('gives each song its own bank and settings, as views of the file', async () => {
    const bytes = smallSdat();
    const { songs } = await openBytes(bytes);
    const loaded = songs.map((entry) => entry.load());
    expect(loaded.map(({ settings }) => Object.values(settings))).toEqual([
      [100, 70, 0],
      [80, 64, 0x10],
      [90, 96, 0],
      [127, 96, 0x10],
    ]);
    expect(loaded[1].bank.map(({ slot, name }) => `${slot} ${name}`)).toEqual([
      '-1 BANK_FIELD',
      '0 WAVE_FIELD',
      '3 WAVE_COMMON',
    ]);
    expect(loaded[3]).toMatchObject({
      format: { id: 'ssar' },
      entry: 2,
      bytes: contents.sequenceArchives[0].bytes,
    });
    expect(loaded.map((song) => song.bytes.byteOffset)).toEqual(songs.map(({ fileOffset }) => fileOffset));
    expect(loaded[0].bank[1].bytes.buffer).toBe(bytes.buffer);
  });

  it('lists thousands of songs', async () => {
    const { songs } = await openBytes(bigSdat({ songs: 3000, size: 1 << 20 }));
    expect(songs).toHaveLength(3000);
    expect(songs[2999]).toMatchObject({ id: 'seq2999', name: 'SEQ_SONG_2999', bankName: 'BANK_149' });
  });

  it('stops at the limit when one SSAR is listed over and over', async () => {
    const bytes = makeSsar(new Array(1000).fill({ keys: [] }));
    const archive = await openBytes(
      buildSdat({ sequenceArchives: new Array(5000).fill({ name: '', bytes }) }),
    );
    expect(archive.songs).toHaveLength(LIMITS.songsPerFile);
    expect(archive.diagnostics[0].message).toMatch(/Only the first 65536 songs/);
  });

  it('opens compressed', async () => {
    const archive = await openBytes(packLz10(smallSdat()));
    expect(summary(archive)).toEqual(summary(await openBytes(smallSdat())));
    expect(archive.songs[1].load().bytes).toEqual(contents.sequences[2].bytes);
    expect(archive.songs[1].fileOffset).toBeUndefined();
    await expect(openBytes(packLz10(smallSdat()).subarray(0, 100))).rejects.toThrow(/compressed SDAT is cut/);
  });

  it('opens with no songs, and says so when one is wanted', async () => {
    const archive = await openBytes(smallSdat({ sequences: [], sequenceArchives: [] }));
    expect(() => chooseSong(archive)).toThrow('This archive holds no sequences.');
    expect(archive.members().map(({ name }) => name)).toContain('WAVE_COMMON.swar');
  });
});

describe('a damaged SDAT', () => {
  const sound = smallSdat();
  const info = u32leAt(sound, 0x18);
  const sequenceList = info + u32leAt(sound, info + 8);

  it('keeps its songs when it is cut, and names the file that is lost', async () => {
    const archive = await openBytes(sound.subarray(0, sound.length - 60));
    expect(archive.songs).toHaveLength(4);
    expect(archive.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringMatching(/header gives a size/),
      expect.stringMatching(/File 7 is cut/),
    ]);
    expect(() => archive.rebuild(new Map([['file0', makeSseq([1])]]))).toThrow(/cut short/);
  });

  it('refuses to give a file of which nothing is left', async () => {
    const archive = await openBytes(patched(sound, u32leAt(sound, 0x20) + 12, 0x7fff));
    const [lost, kept] = archive.songs;
    expect(() => lost.load()).toThrow(/should start at 0x7FFF, but the SDAT ends/);
    expect(() => archive.members(lost.id)[0].read()).toThrow(/should start at 0x7FFF/);
    expect(kept.load().bytes).toEqual(contents.sequences[2].bytes);
  });

  it('loses only the song whose record is wrong', async () => {
    const record = info + u32leAt(sound, sequenceList + 4);
    const archive = await openBytes(patched(sound, record, 999));
    expect(archive.songs.map(({ id }) => id)).toEqual(['seq2', 'arc0_0', 'arc0_2']);
    expect(archive.diagnostics).toMatchObject([
      { offset: record, message: expect.stringMatching(/no file 999/) },
    ]);
  });

  it('does not believe a count that has no room', async () => {
    const { diagnostics } = await openBytes(patched(sound, sequenceList, 0xffffffff));
    expect(diagnostics).toContainEqual(expect.objectContaining({ offset: sequenceList, severity: 'error' }));
  });

  it('is searched for sequences when its index is gone', async () => {
    const archive = await openBytes(patched(sound, info, 0));
    expect(archive.songs).toHaveLength(4);
    expect(archive.diagnostics[0].message).toMatch(/there is no INFO block at 0x/);
  });

  it('is refused with the cause when nothing is left', async () => {
    await expect(openBytes(sound.subarray(0, 0x40))).rejects.toThrow(/ends at 0x0040, before its INFO block/);
  });
});

describe('rebuilding an SDAT', () => {
  it('gives identical bytes when nothing changes', async () => {
    const bytes = concatBytes([smallSdat(), noise(50)]);
    const { rebuild, songs } = await openBytes(bytes);
    expect(rebuild(new Map())).toEqual(bytes);
    expect(rebuild(new Map(songs.map((entry) => [entry.member, entry.load().bytes.slice()])))).toEqual(bytes);
  });

  it('gives what building it anew gives, and the first bytes again when the change is undone', async () => {
    const keys = fc.array(fc.nat(127), { maxLength: 60 });
    const property = fc.asyncProperty(keys, keys, fc.boolean(), async (first, second, nameless) => {
      const before = await openBytes(smallSdat({ nameless }));
      const [title, , field] = contents.sequences;
      const sequences = [
        { ...title, bytes: makeSseq(first) },
        undefined,
        { ...field, bytes: makeSseq(second) },
      ];
      const replacing = ([a, , b]) =>
        new Map([
          [before.songs[1].member, b.bytes],
          [before.songs[0].member, a.bytes],
        ]);
      const rebuilt = before.rebuild(replacing(sequences));
      expect(rebuilt).toEqual(smallSdat({ nameless, sequences }));
      expect((await openBytes(rebuilt)).rebuild(replacing(contents.sequences))).toEqual(
        smallSdat({ nameless }),
      );
    });
    await fc.assert(property, fuzzOptions(40));
  });

  it('keeps bytes that belong to no file', async () => {
    const bytes = concatBytes([smallSdat(), [1, 2, 3]]);
    const { offset, size } = fatRecords(bytes)[0];
    bytes.set([0xab, 0xcd], offset + size + 1);
    const rebuilt = (await openBytes(bytes)).rebuild(new Map([['file0', makeSseq(new Array(30).fill(60))]]));
    expect(Buffer.from(rebuilt).includes(Buffer.from([0xab, 0xcd, 0]))).toBe(true);
    expect([...rebuilt.subarray(-3)]).toEqual([1, 2, 3]);
    expect(filesOf(rebuilt).slice(1)).toEqual(filesOf(bytes).slice(1));
    expect(fatRecords(rebuilt).map((record) => record.offset % 32)).toEqual(new Array(8).fill(0));
  });

  it('leaves shared bytes to the other file that has them', async () => {
    const [first, second] = fatRecords(smallSdat());
    const bytes = patched(smallSdat(), second.at, first.offset, first.size);
    const changed = makeSseq([1, 2, 3]);
    const rebuilt = (await openBytes(bytes)).rebuild(new Map([['file0', changed]]));
    expect(filesOf(rebuilt)).toEqual([changed, ...filesOf(bytes).slice(1)]);
    expect(u32leAt(rebuilt, 8)).toBe(rebuilt.length);
    expect(u32leAt(rebuilt, 0x28) + u32leAt(rebuilt, 0x2c)).toBe(rebuilt.length);
  });

  it('replaces the last file when nothing pads it', async () => {
    const padded = buildSdat({ sequences: [contents.sequences[0]] });
    const [{ offset, size }] = fatRecords(padded);
    const bytes = patched(padded.subarray(0, offset + size), 8, offset + size);
    const changed = makeSseq(new Array(20).fill(61));
    const reopened = await openBytes((await openBytes(bytes)).rebuild(new Map([['file0', changed]])));
    expect([reopened.songs[0].load().bytes, reopened.diagnostics]).toEqual([changed, []]);
  });
});
