import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { verdictsOnChange } from '../../../../../core/files/check';
import { chooseSong } from '../../../../../core/files/choose-song';
import { openFile } from '../../../../../core/files/open-file';
import { unpackLz } from '../../../../../core/formats/nds/container/lz';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { expectOpensOrIsRefused } from '../../../../support/archive-fuzz';
import {
  buildRom,
  makeSbnk,
  makeSseq,
  makeSsar,
  makeSwar,
  noise,
  packLz11,
  smallContents,
  smallSdat,
} from '../../../../support/archives';
import { memoryFolder } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { openBytes, songAmong, soundOf } from '../../../../support/opened';
import { ripFile, words } from '../../../../support/rips';
import { looseSong } from '../../../../support/songs';

const sdat = smallSdat();
const fieldSound = soundOf(chooseSong(await openBytes(sdat), 'seq2').load());
const twoSf = (offset, data, tags) => ripFile(0x24, concatBytes([words(offset, data.length), data]), tags);

describe('a DS rip', () => {
  const files = {
    'game.2sflib': twoSf(0, concatBytes([noise(0x100), new Uint8Array(0xd1000), sdat])),
    'game.ncsflib': ripFile(0x25, sdat),
  };
  const open = (bytes) => openFile({ name: 'rip', bytes }, memoryFolder(files));
  const mini2sf = twoSf(0xd0fc0, [2, 0], '_lib=GAME.2sflib\ntitle=Plains');
  const miniNcsf = ripFile(0x25, [], '_lib=game.ncsflib\ntitle=Plains', words(2));

  it.each([
    ['2sf', mini2sf],
    ['ncsf', miniNcsf],
  ])('of the kind %s opens on its song, under its title, read-only', async (format, bytes) => {
    const rip = await open(bytes);
    expect([rip.format, rip.diagnostics, rip.rebuild]).toEqual([format, [], undefined]);
    expect(chooseSong(rip)).toMatchObject({ id: 'seq2', name: 'Plains', fileOffset: undefined });
    expect(soundOf(chooseSong(rip).load())).toBe(fieldSound);
  });

  it('is checked without taking the file that was opened for an older SDAT', async () => {
    const rip = await open(mini2sf);
    expect(verdictsOnChange(rip, 'seq2', () => mini2sf)).toEqual(verdictsOnChange(rip, 'seq2', undefined));
  });

  it('opens as a library without a word, and offers its banks', async () => {
    expect((await open(files['game.2sflib'])).diagnostics).toEqual([]);
    const song = looseSong('sseq', smallContents().sequences[2].bytes);
    const [choice] = await song.format.banks.fromFiles(
      song,
      [{ name: 'a', bytes: mini2sf }],
      memoryFolder(files),
    );
    expect(soundOf({ ...song, ...choice })).toBe(fieldSound);
  });

  it.each([
    [twoSf(0x40, [2, 0], '_lib=game.2sflib\ntitle=Plains'), /only its program knows which is "Plains"/],
    [ripFile(0x25, sdat, 'title=Plains', words(1)), /plays sequence 1, which its SDAT lacks/],
  ])('says so if its song cannot be told (%#)', async (bytes, message) => {
    const rip = await open(bytes);
    expect([chooseSong(rip).name, rip.diagnostics[0].message]).toEqual([
      'TITLE',
      expect.stringMatching(message),
    ]);
  });

  it('says why it has no SDAT', async () => {
    await expect(open(twoSf(0, noise(999)))).rejects.toThrow(/needs an emulator/);
    await expect(open(twoSf(0xd0fc0, [0, 0], '_lib=absent'))).rejects.toThrow(/absent is not loaded/);
  });

  it('shows a stripped sequence as empty, and does not open on it', async () => {
    const [title, ...others] = smallContents().sequences;
    const rip = await open(
      ripFile(0x25, smallSdat({ sequences: [{ ...title, bytes: new Uint8Array(60) }, ...others] })),
    );
    const { listing, performance } = analyse(rip.songs[0].load());
    expect([rip.songs[0].name, chooseSong(rip).id, performance.notes]).toEqual(['TITLE (empty)', 'seq2', []]);
    expect(listing.diagnostics).toMatchObject([{ severity: 'info' }]);
  });

  it('opens or is refused, however it is damaged', () => {
    const damaged = fc.oneof(
      mutationsOf(concatBytes([words(0x40, sdat.length), sdat])).map((bytes) =>
        ripFile(0x24, bytes.fill(0, 2, 4)),
      ),
      mutationsOf(ripFile(0x25, sdat, 'title=A', words(2)), packLz11(sdat)),
    );
    return fc.assert(
      fc.asyncProperty(damaged, (bytes) => expectOpensOrIsRefused('a.2sf', bytes)),
      fuzzOptions(40),
    );
  });
});

describe('a ROM', () => {
  it.each([false, true])('may hold an SDAT in LZ11 (long header: %s)', async (longHeader) => {
    const runs = concatBytes([noise(9), ...[5, 100, 70_000].map((size) => new Uint8Array(size).fill(size))]);
    expect(Buffer.compare(unpackLz(packLz11(runs, { longHeader })).bytes, runs)).toBe(0);
    const rom = await openBytes(buildRom({ 'sound.lz': packLz11(sdat, { longHeader }) }));
    expect(soundOf(chooseSong(rom, 'seq2').load())).toBe(fieldSound);
  });

  it('may have a loader in place of its title', async () => {
    const rom = buildRom({ 'sound.sdat': sdat });
    rom.set([0x2e, 0, 0, 0xea]);
    expect((await openBytes(rom)).format).toBe('nds');
  });

  it.each([
    ['plain', sdat],
    ['compressed', packLz11(sdat)],
    ['wrapped', concatBytes([noise(64), sdat])],
  ])('puts the %s SDAT of its file table before a stale copy', async (_, file) => {
    const rom = buildRom({ 'sound.bin': file }, 0x10000);
    rom.set(smallSdat({ nameless: true }), 0x5000);
    const { songs, diagnostics } = await openBytes(rom);
    expect(songs[0].name).toBe('TITLE');
    expect(diagnostics).toMatchObject([{ offset: 0x5000, message: expect.stringMatching(/old copy/) }]);
  });

  it('lists loose sequences after its SDATs, and calls a choice among loose banks a guess', async () => {
    const group = (key) => concatBytes([makeSseq([key]), makeSbnk([0, 0]), makeSwar(key)]);
    const files = {
      'a.nds': buildRom({ 'bgm.dat': concatBytes([group(60), group(62)]), 'menu.sdat': sdat }),
    };
    const { songs, diagnostics } = await openBytes(files['a.nds']);
    expect([songs.map(({ id }) => id), diagnostics]).toEqual([
      ['seq0', 'seq2', 'arc0_0', 'arc0_2', '1:0', '2:0'],
      [],
    ]);
    const { bank } = await songAmong(files, 'a.nds', '2:0');
    expect(bank).toMatchObject([{ guess: expect.stringMatching(/is a guess/) }, { bytes: makeSwar(62) }]);
  });
});

it('an SDAT whose header has no field for names is read and rebuilt', async () => {
  const short = smallSdat({ nameless: true }).copyWithin(0x10, 0x18, 0x38);
  const archive = await openBytes(short);
  expect([archive.format, archive.diagnostics]).toEqual(['sdat', []]);
  const longer = makeSseq(Array(40).fill(60));
  const rebuilt = await openBytes(archive.rebuild(new Map([[archive.songs[0].member, longer]])));
  expect([rebuilt.diagnostics, rebuilt.songs[0].load().bytes]).toEqual([[], longer]);
  expect(soundOf(chooseSong(rebuilt, 'seq2').load())).toBe(fieldSound);
});

it("one entry of an SSAR is not blamed for another's commands", () => {
  const bytes = makeSsar([{ keys: [60] }, { keys: [62] }]);
  bytes.set([0xe2], bytes.length - 6);
  const problems = [0, 1].map(
    (entry) => analyse(looseSong('ssar', bytes, entry)).listing.diagnostics.length > 0,
  );
  expect(problems).toEqual([false, true]);
});
