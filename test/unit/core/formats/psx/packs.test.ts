import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { openFile } from '../../../../../core/files/open-file';
import { readLayout } from '../../../../../core/formats/psx/bank/vab';
import { EMPTY_FOLDER } from '../../../../../core/model/archive';
import { buildVab } from '../../../../../examples/build/psx-bank';
import { expectOpensOrIsRefused } from '../../../../support/archive-fuzz';
import { noise } from '../../../../support/archives';
import { exampleBytes, memoryFolder } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { extracted, openBytes, songAmong, soundOf } from '../../../../support/opened';
import { psfFile, rawDisc, ripFile, words } from '../../../../support/rips';
import { assembled } from './songs';

const seq = exampleBytes('harbour-waltz.seq');
const vab = exampleBytes('harbour-waltz.vab');
const { headerSize } = readLayout(vab);
const [vh, vb] = [vab.slice(0, headerSize), vab.slice(headerSize)];
const zeros = (length) => new Uint8Array(length);
const rightSound = soundOf(await songAmong({ 'a.seq': seq, 'a.vab': vab }, 'a.seq'));
const inPack = (parts, id) => songAmong({ 'pack.dat': concatBytes(parts) }, 'pack.dat', id);

const song = (key) => assembled(`note 0, ${key}, 100|wait 48|off 0, ${key}|end`);
const bank = (level) =>
  buildVab([{ number: 0, tones: [{ sample: { values: Array(56).fill(level), baseKey: 60 } }] }]);
const [low, high] = [bank(0.25), bank(0.5)];

describe('a pack with several banks', () => {
  const banksOf = (parts) =>
    Promise.all(['0', '1', '2', '3'].map(async (id) => (await inPack(parts, id)).bank[0]));

  it.each([
    ['in front', [low, song(60), song(61), high, song(62), song(63)]],
    ['behind', [song(60), song(61), low, song(62), song(63), high]],
    ['in front of copies of one song', [low, song(60), song(60), high, song(60), song(60)]],
  ])('gives each group its own bank, with the banks %s', async (_, parts) => {
    const banks = await banksOf(parts);
    expect(banks.map(({ bytes }) => bytes)).toEqual([low, low, high, high]);
    expect(banks.filter(({ guess }) => guess)).toEqual([]);
  });

  it('pairs a run of banks and a run of songs in turn, as a guess', async () => {
    const {
      bank: [second],
    } = await inPack([low, high, song(60), song(61)], '1');
    expect(second).toMatchObject({ bytes: high, guess: expect.stringMatching(/try pack.dat at 0x0000\.$/) });
    expect((await inPack([low, high, song(60), song(61)], '0')).bank[0].bytes).toEqual(low);
  });

  it('calls the nearest a guess where the order says nothing', async () => {
    expect((await inPack([low, song(60), zeros(9), high])).bank[0].guess).toMatch(/at 0x0000 is a guess/);
  });

  it('calls a bank of another name a guess, and names the others that fit', async () => {
    const {
      bank: [taken],
    } = await songAmong({ 's.seq': song(60), 'a.vab': low, 'b.vab': high }, 's.seq');
    expect(taken.guess).toMatch(/a\.vab is a guess.* try b\.vab/);
  });
});

describe('samples that lie apart from their header', () => {
  it.each([
    ['a length word', [seq, vh, words(vb.length), vb]],
    ['one blank block', [seq, vh, zeros(16), vb, zeros(64)]],
    ['padding to a sector', [seq, vh, zeros(2048 - (vh.length % 2048)), vb, zeros(4096)]],
    ['other data', [seq, vh, noise(70_000), vb, noise(99)]],
    ['coming first', [vb, zeros(400), vh, seq]],
  ])('are found after %s, and extracted with it', async (_, parts) => {
    expect(soundOf(await inPack(parts))).toBe(rightSound);
    const files = extracted(await openBytes(concatBytes(parts), 'pack.dat'));
    const header = Object.keys(files).find((name) => name.endsWith('.vh'));
    expect(files[header.replace(/h$/, 'b')]).toEqual(vb);
  });

  it('are found in a chosen file and in a VB with a prefix', async () => {
    const loose = await songAmong({ 'a.seq': seq }, 'a.seq');
    const chosen = { name: 'b.bin', bytes: concatBytes([vh, words(vb.length), vb]) };
    const [choice] = await loose.format.banks.fromFiles(loose, [chosen], EMPTY_FOLDER);
    expect(soundOf({ ...loose, ...choice })).toBe(rightSound);
    const files = { 'a.seq': seq, 'a.vh': vh, 'a.vb': concatBytes([words(vb.length), vb]) };
    expect(soundOf(await songAmong(files, 'a.seq'))).toBe(rightSound);
  });

  it('go to their own header where two have the same sizes', async () => {
    const split = readLayout(low).headerSize;
    const parts = [
      low.slice(0, split),
      high.slice(0, split),
      low.slice(split),
      high.slice(split),
      song(60),
      song(61),
    ];
    const bodies = await Promise.all(['0', '1'].map(async (id) => (await inPack(parts, id)).bank[1].bytes));
    expect(bodies).toEqual([low.slice(split), high.slice(split)]);
  });

  it('are said to be missing rather than read from other bytes', async () => {
    const parts = [seq, vh, zeros(2 * vb.length)];
    expect((await inPack(parts)).bank).toEqual([]);
    expect((await openBytes(concatBytes(parts))).diagnostics).toMatchObject([
      { offset: seq.length, message: expect.stringMatching(/Only a bank's header/) },
    ]);
  });

  it("are doubted if they are another bank's", async () => {
    const wrong = await songAmong({ 'a.seq': seq, 'a.vh': vh, 'a.vb': zeros(vb.length) }, 'a.seq');
    expect(wrong.format.banks.check(wrong)[0].message).toMatch(/do not end where its header says/);
  });
});

describe('a search', () => {
  const endless = assembled('note 0, 60, 100|wait 48|note 0, 60, 0').subarray(0, 22);
  const found = async (...parts) =>
    (await openBytes(concatBytes([noise(64), ...parts]))).songs[0].load().bytes;

  it.each([[zeros(40), noise(500)], [zeros(5)], [zeros(3000), seq.subarray(20)]])(
    'ends a song without an end event where its zeros start (%#)',
    async (...after) => expect(await found(endless, ...after)).toEqual(endless),
  );

  it('does not end a song at zeros inside it', async () => {
    const whole = concatBytes([endless, zeros(60), [0, 0xff, 0x2f, 0]]);
    expect(await found(whole, zeros(40))).toEqual(whole);
  });

  it.each([{ mode: 1 }, { mode: 2 }, { size: 2448 }, { size: 2336 }])(
    'reads raw sectors: %o',
    async (sectors) => {
      const disc = rawDisc(concatBytes([zeros(2000), seq, vab]), sectors);
      const played = await songAmong({ 'disc.bin': disc }, 'disc.bin');
      expect([played.bytes, soundOf(played)]).toEqual([seq, rightSound]);
    },
  );

  it('says that a raw image without songs is one', async () => {
    await expect(openBytes(rawDisc(noise(9000)))).rejects.toThrow(/raw CD image/);
  });
});

describe('a PSF', () => {
  const driver = concatBytes([
    Buffer.from('PSF_DRIVER_INFO:'),
    words(0, 0, 0, 0, 0, 0, 0x80010000, 9, 0),
    words(0x80010060, 0x80010080, 1, 0x80010070, 0x80010081, 1, 0),
    zeros(16),
    Buffer.from('seqvol'.padEnd(16, '\0') + 'Reverb Type'.padEnd(16, '\0')),
    [0, 3],
  ]);
  const library = psfFile(
    0x10000,
    concatBytes([driver, zeros(2), song(60), zeros(999), vh, zeros(4000), vb]),
  );
  const mini = psfFile(0x100000, seq, Buffer.from('_lib=GAME.psflib\ntitle=\x83\x5e\x83\x43', 'latin1'));
  const files = { 'a.minipsf': mini, 'game.psflib': library };
  const open = (bytes) => openFile({ name: 'a', bytes }, memoryFolder(files));

  it("plays the mini file's song under its title, with the library's bank and the driver's settings", async () => {
    const rip = await open(mini);
    const entry = rip.songs[rip.defaultSong];
    expect([rip.format, rip.songs.length, entry.name, rip.diagnostics]).toEqual(['psf', 2, 'タイ', []]);
    expect(entry.load().settings).toEqual({ volume: 127, reverbType: 3 });
    expect(soundOf({ ...entry.load(), settings: {} })).toBe(rightSound);
    const { 'seq_100000.bytescore.json': sidecar, ...music } = extracted(rip, { songId: entry.id });
    expect(JSON.parse(Buffer.from(sidecar)).settings).toEqual({ volume: 127, reverbType: 3 });
    expect(music).toEqual({
      'seq_100000.seq': seq,
      'seq_100000.vh': vh,
      'seq_100000.vb': vb,
    });
  });

  it('gives no song the title if it cannot tell which one plays', async () => {
    const rip = await open(psfFile(0, concatBytes([song(60), song(61)]), 'title=One'));
    expect(rip.songs.map(({ name }) => name)).not.toContain('One');
    expect(rip.diagnostics[0].message).toMatch(/2 songs.* "One".* guess/);
  });

  it('offers its bank to another song', async () => {
    const loose = await songAmong({ 'a.seq': seq }, 'a.seq');
    const [choice] = await loose.format.banks.fromFiles(
      loose,
      [{ name: 'a', bytes: mini }],
      memoryFolder(files),
    );
    expect(soundOf({ ...loose, ...choice })).toBe(rightSound);
  });

  it.each([
    [psfFile(0, Buffer.from('..AKAO..')), /holds no SEQ.*AKAO/],
    [psfFile(0, noise(99)), /holds no SEQ.*driver of its own/],
    [psfFile(0, noise(99), '_lib=absent.psflib'), /absent.psflib is not loaded/],
    [ripFile(0x22, noise(99)), /Game Boy Advance rip/],
  ])('says why it has no song (%#)', (bytes, message) => expect(open(bytes)).rejects.toThrow(message));

  it('opens or is refused, whatever its memory holds', () => {
    const memory = concatBytes([driver, song(60), low.subarray(0, 3104), zeros(4), low.subarray(3104), high]);
    const damaged = fc.oneof(
      mutationsOf(memory).map((bytes) => psfFile(0x10000, bytes)),
      mutationsOf(library, rawDisc(memory)),
    );
    return fc.assert(
      fc.asyncProperty(damaged, (bytes) => expectOpensOrIsRefused('a.psf', bytes)),
      fuzzOptions(30),
    );
  });
});
