import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { InputError } from '../../../../../core/model/diagnostic';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { startRun } from '../../../../../core/song/playback/start-run';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { openBytes } from '../../../../support/opened';
import { bytesOf, CARTRIDGE, leapsterRom, sequenceOf } from './support';

const [first, second, third] = ['note cn4, 0x7F00', 'cue 2|note dn4, 5', 'note en4, 5'].map((text) =>
  sequenceOf(text),
);
const songsOf = async (rom) => (await openBytes(rom)).songs.map((song) => song.load().bytes);

describe('a Leapster ROM', () => {
  const indexes = [[first, 0, second], [third]];
  const rom = leapsterRom({ indexes, programs: { 0: [{ high: 60 }, {}] } });

  it('lists the songs of every index, each measured by parsing it', async () => {
    expect(await songsOf(rom)).toEqual([first, second, third]);
    expect((await openBytes(rom)).diagnostics).toEqual([]);
  });

  it.each([0, 0x144])('finds a resource table at %i that nothing points to', async (table) => {
    const unpointed = leapsterRom({ base: CARTRIDGE, indexes, table }).fill(0xff, 0x140, 0x144);
    expect(await songsOf(unpointed)).toHaveLength(3);
  });

  it('keeps a damaged song, and tells of an entry that leads to none', async () => {
    const damaged = sequenceOf('note cn4, 5|undefined 0x90');
    const { songs, diagnostics } = await openBytes(leapsterRom({ indexes: [[damaged, 0x50000000, third]] }));
    expect(analyse(songs[0].load()).listing.diagnostics).toMatchObject([
      { message: expect.stringMatching(/^90 is not/) },
    ]);
    expect([songs.length, diagnostics]).toMatchObject([
      2,
      [{ message: 'The index lists a song outside the ROM.' }],
    ]);
  });

  it('is read without the stray bytes after each 4 MiB, even in mid-song', async () => {
    const large = leapsterRom({ indexes, from: 0x800000 - 0x215 });
    const stray = Buffer.from('LBK0123456789ABCDEF01234');
    const cuts = [large.subarray(0, 0x400000), large.subarray(0x400000, 0x800000), large.subarray(0x800000)];
    expect(await songsOf(concatBytes([cuts[0], stray, cuts[1], stray, cuts[2]]))).toEqual([
      first,
      second,
      third,
    ]);
  });

  it('is read from inside a RIFF WAVE file', async () => {
    const head = Buffer.from('RIFF\0\0\0\0WAVEfmt \x02\0\0\0\0\0data\0\0\0\0', 'latin1');
    head.writeUInt32LE(rom.length, head.length - 4);
    const [song] = (await openBytes(concatBytes([head, rom]))).songs;
    expect([song.load().bytes, song.load().bank.length]).toEqual([first, 1]);
  });

  it('opens, plays and describes whatever is left of a damaged one', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf(rom), async (bytes) => {
        const archive = await openBytes(bytes).catch(
          (error) => void expect(error).toBeInstanceOf(InputError),
        );
        for (const song of archive?.songs.slice(0, 2).map((entry) => entry.load()) ?? []) {
          const { banks } = song.format;
          const [left, right] = [new Float32Array(500), new Float32Array(500)];
          startRun({ ...song, bank: banks.trim(song) }).render(left, right, 0, 500);
          expect(left.every(Number.isFinite)).toBe(true);
          for (const { zones } of banks.instruments(song).programs)
            for (const { sample } of zones) expect(sample?.pcm().length).toBe(sample?.length);
        }
      }),
      fuzzOptions(150),
    ));
});

describe('a LeapPad ROM', () => {
  const leapPad = bytesOf('000C 0000 0000 0000 0000 0000 8901 3C05 FF00');
  const offsetsOf = async (parts) => {
    const rom = new Uint8Array(0x10400);
    for (const [offset, part] of parts) rom.set(typeof part === 'string' ? bytesOf(part) : part, offset);
    return (await openBytes(rom)).songs.map(({ fileOffset }) => fileOffset);
  };
  const songs = [0x10220, 0x10260, 0x102c0].map((offset) => [offset, leapPad]);

  it("follows a cartridge's two indexes, with signed distances, until they stop leading to sequences", async () => {
    const indexes = [
      [0x10124, '01410200'],
      [0x101a0, '01410300'],
      [0x1019c, 'FFFFFFFF'],
      [0x10200, '00000020 00000060 00000004'],
      [0x10300, 'FFFFFFC0'],
    ];
    expect(await offsetsOf([...indexes, ...songs])).toEqual([0x10220, 0x10260, 0x102c0]);
  });

  it('counts addresses from the base that the ROM gives', async () => {
    const index = [
      [0x10124, '01810200'],
      [0x1014c, '01800000'],
      [0x10200, '00000020'],
    ];
    expect(await offsetsOf([...index, ...songs])).toEqual([0x10220]);
  });
});
