import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { soundRamOf, SSF } from '../../../../../core/formats/saturn/container/load';
import { loadRip } from '../../../../../core/kit/containers/rip';
import { LIMITS } from '../../../../../core/model/limits';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { buildToneBank } from '../../../../../examples/build/saturn-tone-bank';
import { assembleText } from '../../../../support/assembly';
import { exampleBytes, memoryFolder } from '../../../../support/corpus';
import { renderNative } from '../../../../support/render';
import { ripFile, words } from '../../../../support/rips';
import { looseSong } from '../../../../support/songs';
import { format, fuzzRips, songText, ssf } from './support';

const { banks } = format;
const toneOf = (level) => buildToneBank([{ layers: [{ samples: [level, level], loop: 'forward' }] }]);
const [positive, negative] = [toneOf(0.5), toneOf(-0.5)];
/** Plays bank 5 and then bank 2. */
const twoBanks = assembleText(
  songText('bank 0, 5, 0\nnote 0, 60, 127, 10, 0\nbank 0, 2, 50\nnote 0, 60, 127, 10, 0').replace(
    '\n',
    '\n.song S\nS:\n',
  ),
);
const song = looseSong('saturn', twoBanks);
const slotsOf = ({ bank }) => Object.fromEntries(bank.map(({ name, slot }) => [name, slot]));
const named = (files) => Object.entries(files).map(([name, bytes]) => ({ name, bytes }));

function signsHeard(bank) {
  const { left } = renderNative({ ...song, bank }, 2400);
  return [left[100], left[2300]].map(Math.sign);
}

const ssfFile = (address, data, tags = '') => ripFile(0x11, concatBytes([words(address), data]), tags);

function soundRam({ mapped = true } = {}) {
  const ram = Buffer.alloc(0x20000);
  const areas = [
    [0x10, 0xb000, exampleBytes('night-drive.seq')],
    [0x13, 0xc000, twoBanks],
    [0x00, 0x10000, exampleBytes('night-drive.ton')],
    [0x05, 0x18000, positive],
    [0x02, 0x19000, negative],
    [0x07, 0x1a000, negative],
  ];
  areas.forEach(([kind, address, bytes], index) => {
    ram.set(bytes, address);
    if (!mapped) return;
    ram.writeUInt32BE(kind * 2 ** 24 + address, 0x500 + 8 * index);
    ram.writeUInt32BE(2 ** 31 + bytes.length, 0x504 + 8 * index);
  });
  ram[0x500 + 8 * areas.length] = 0xff;
  ram.write('Ver-2.08', 0x1010);
  return ram;
}

const library = ssfFile(0, soundRam());
const commands = [1, 0, 4, 0, 1, ...new Array(11).fill(0), 5, 0, 4, 100];
const mini = ssfFile(0x700, commands, '_lib=GAME.ssflib\r\nTITLE = <b>Arrival</b>\n');

describe('tone banks of loose files', () => {
  it('are found by base name in any letter case, and only if they are banks', async () => {
    const folder = memoryFolder({
      'a.seq': twoBanks,
      'a.ton': twoBanks,
      'A.BIN': positive,
      'ab.ton': negative,
    });
    const found = await banks.find(song, 'a.seq', folder);
    expect([slotsOf(found), signsHeard(found.bank)]).toEqual([{ 'A.BIN': -1 }, [1, 1]]);
    expect(await banks.find(song, 'b.seq', folder)).toBeUndefined();
  });

  it('take their numbers from their names, or else in order', async () => {
    const choose = async (files) => slotsOf((await banks.fromFiles(song, named(files), memoryFolder({})))[0]);
    expect(await choose({ 'tone5.ton': positive, 'tone02.ton': negative })).toEqual({
      'tone5.ton': 5,
      'tone02.ton': 2,
    });
    expect(await choose({ 'x1.ton': positive, 'x2.ton': negative })).toEqual({ 'x1.ton': 2, 'x2.ton': 5 });
    expect(await choose({ 'x9.ton': positive })).toEqual({ 'x9.ton': -1 });
  });

  it('can come from a rip, or from inside any file', async () => {
    const from = (bytes) => banks.fromFiles(song, named({ game: bytes }), memoryFolder({}));
    expect(signsHeard((await from(library))[0].bank)).toEqual([1, -1]);
    const inside = await from(concatBytes([[9, 9, 9], positive, negative]));
    expect(inside.map(({ bank }) => signsHeard(bank))).toEqual([
      [1, 1],
      [-1, -1],
    ]);
    await expect(from(twoBanks)).rejects.toThrow('There is no Saturn tone bank in game.');
  });

  it('are trimmed to those that the song chooses, and checked', () => {
    const bank = [5, 6].map((slot) => ({ name: `t${slot}`, bytes: positive.subarray(0, -4), slot }));
    expect(banks.trim({ ...song, bank }).map(({ bytes }) => bytes.length)).toEqual([bank[0].bytes.length, 0]);
    const messages = analyse({ ...song, bank: bank.slice(0, 1) }).listing.diagnostics.map(
      ({ message }) => message,
    );
    expect(messages).toEqual([
      expect.stringMatching(/t5 is cut short/),
      expect.stringMatching(/Tone bank 2 is not among/),
    ]);
  });
});

describe('SSF', () => {
  const open = (bytes, files = {}) => ssf.open(bytes, memoryFolder(files));
  const messagesOf = async (bytes, files = {}) =>
    (await loadRip(SSF, bytes, memoryFolder(files))).diagnostics.map(({ message }) => message);

  it('lists every song with its banks, and starts the one that the rip does', async () => {
    const rip = await open(mini, { 'game.ssflib': library });
    expect(rip.songs.map(({ id, name, bankName }) => [id, name, bankName])).toEqual([
      ['seq0_0', 'Bank 0, song 0', 'tone bank 0'],
      ['seq0_1', '<b>Arrival</b>', 'tone bank 0'],
      ['seq3_0', 'Bank 3, song 0', 'tone bank 2, tone bank 5'],
    ]);
    expect([rip.defaultSong, rip.diagnostics, rip.rebuild]).toEqual([1, [], undefined]);
    expect(rip.songs[1].load()).toMatchObject({ entry: 1, settings: { songVolume: 100, driver: 2 } });
    expect(signsHeard(rip.songs[2].load().bank)).toEqual([1, -1]);
  });

  it('names its members so that they pair up again', async () => {
    const files = Object.fromEntries((await open(library)).members().map(({ name, read }) => [name, read()]));
    expect(Object.keys(files)).toEqual([
      'seq0.seq',
      'seq0.ton',
      'seq3.seq',
      'seq3.2.ton',
      'seq3.5.ton',
      'tone7.ton',
    ]);
    expect(signsHeard((await banks.find(song, 'seq3.seq', memoryFolder(files))).bank)).toEqual([1, -1]);
  });

  it('searches a rip that has no area map', async () => {
    const rip = await open(ssfFile(0, soundRam({ mapped: false })));
    expect(rip.songs.map(({ load }) => load().bank.length > 0)).toEqual([true, true, true]);
    expect(rip.diagnostics[0].message).toMatch(/searched for/);
  });

  it('loads _lib under its own data and _lib2 over it, and clips to the RAM', async () => {
    const files = {
      under: ssfFile(0, [1, 1, 1]),
      over: ssfFile(2, [3], '_lib=far'),
      far: ssfFile(0x7ffff, [4, 4]),
    };
    const ram = soundRamOf(
      await loadRip(SSF, ssfFile(1, [2, 2], '_lib=under\n_lib2=over'), memoryFolder(files)),
    );
    expect([...ram.subarray(0, 3), ram.at(-1), ram.length]).toEqual([1, 2, 3, 4, 0x80000]);
  });

  it.each(['../game.ssflib', '..\\game.ssflib', '/game.ssflib', 'sub/game.ssflib', 'C:game.ssflib', '..'])(
    'reads nothing for the library %s',
    async (name) => {
      const read = [];
      const folder = {
        list: async () => ['game.ssflib', 'sub/game.ssflib'],
        read: async (file) => read.push(file),
      };
      await expect(ssf.open(ssfFile(0, [], `_lib=${name}`), folder)).rejects.toThrow(
        `The library ${name} is not loaded`,
      );
      expect(read).toEqual([]);
    },
  );

  it('stops at a cycle of libraries, and at too many', async () => {
    const cycle = { a: ssfFile(0, [1], '_lib=B'), b: ssfFile(0, [2], '_lib=a') };
    expect(await messagesOf(cycle.a, cycle)).toEqual([expect.stringMatching(/library B .* in a circle/)]);
    const chain = Array.from({ length: 30 }, (_, index) => [
      `l${index}`,
      ssfFile(0, [], `_lib=l${index + 1}\n_lib2=l${index + 1}`),
    ]);
    expect(await messagesOf(chain[0][1], Object.fromEntries(chain))).toEqual([
      expect.stringMatching(/limit is 16/),
    ]);
  });

  it('refuses data that inflates past the limit, in a library too', async () => {
    const large = ssfFile(0, Buffer.alloc(4 * LIMITS.memoryImageBytes));
    await expect(open(large)).rejects.toThrow('The file inflates to more than the limit of 4 MiB.');
    expect(await messagesOf(mini, { 'game.ssflib': large })).toEqual([
      expect.stringMatching(/more than the limit/),
    ]);
  });

  it('gives what it can of a damaged file, and says why', async () => {
    expect((await open(library.with(12, library[12] ^ 1))).diagnostics).toMatchObject([
      { offset: 12, message: expect.stringMatching(/checksum/) },
    ]);
    const cut = await open(library.subarray(0, library.length >> 1));
    expect([cut.songs.length, cut.diagnostics[0].message]).toEqual([3, expect.stringMatching(/cut short/)]);
    await expect(open(library.subarray(0, 9))).rejects.toThrow(/inside its header/);
    await expect(open(ssfFile(0, [1, 2, 3]))).rejects.toThrow(/driver of its own/);
  });

  it('opens or refuses any damaged file', () => fuzzRips([library, mini], { 'game.ssflib': library }, 40));
});
