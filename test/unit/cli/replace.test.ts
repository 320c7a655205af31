import { describe, expect, it } from 'vitest';
import { chooseSong } from '../../../core/files/choose-song';
import { makeSseq } from '../../support/archives';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes, sha256 } from '../../support/corpus';
import { applyBps, cartridge, gameSdat, longSseq } from '../../support/modding';
import { openBytes } from '../../support/opened';
import { tinySoundFont } from '../../support/soundfont';

const rom = cartridge({ 'sound.sdat': gameSdat(), 'next.bin': [1] });

function game(files = {}) {
  const folder = cliWorkspace({ 'game.nds': rom, 'new.sseq': makeSseq([70]), ...files });
  const run = (line) => folder.run(...line.split(' '));
  const songIn = async (name, id) => chooseSong(await openBytes(folder.read(name)), id).load();
  return { ...folder, run, songIn };
}

describe('replace', () => {
  it('writes the changed ROM and a patch, says that it will load, and leaves its input', async () => {
    const { run, read, songIn } = game();
    const { status, stderr } = run(
      'replace game.nds --song TITLE --with new.sseq --set volume=0x10 --set bank=BANK_FIELD --rename NEW -o out.nds --patch out.bps',
    );
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/It will load.*131072 bytes with the CRC-32/s),
    ]);
    const [song, sharer] = [await songIn('out.nds', 'NEW'), await songIn('out.nds', 'seq3')];
    expect([song.bytes, song.settings.volume, song.bank[0].name]).toEqual([makeSseq([70]), 16, 'BANK_FIELD']);
    expect(sharer.bytes).toEqual(makeSseq([60, 64, 67, 72]));
    expect([read('game.nds'), applyBps(rom, read('out.bps'))].map(sha256)).toEqual(
      [rom, read('out.nds')].map(sha256),
    );
  });

  it('adds text as a song, and removes another', async () => {
    const { run, read } = game({ 'new.smft': 'cn4 100, 48\nfin\n' });
    expect(run('replace game.nds --add NEW --like FIELD --with new.smft -o a.nds').stderr).toContain(
      'NEW is seq4',
    );
    run('replace a.nds --song seq0 --remove -o b.nds');
    const { songs } = await openBytes(read('b.nds'));
    expect(songs.slice(0, 3).map(({ id, bankName }) => `${id} ${bankName}`)).toEqual([
      'seq2 BANK_FIELD',
      'seq3 BANK_TITLE',
      'seq4 BANK_FIELD',
    ]);
  });

  it('brings a bank only if asked', async () => {
    const names = ['first-light.sseq', 'first-light.sbnk', 'first-light.swar'];
    const { run, songIn } = game(Object.fromEntries(names.map((name) => [name, exampleBytes(name)])));
    expect(run('replace game.nds --song seq0 --with first-light.sseq -o a.nds').stderr).toContain(
      '--own-bank brings',
    );
    expect(run('replace game.nds --song seq0 --with first-light.sseq --own-bank -o b.nds')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: seq0 .* will not start/m),
    });
    const { bytes, bank } = await songIn('b.nds', 'seq0');
    expect([bytes, ...bank.map((file) => file.bytes)].map(sha256)).toEqual(
      names.map(exampleBytes).map(sha256),
    );
    expect((await songIn('a.nds', 'seq0')).bank[0].name).toBe('BANK_TITLE');
  });

  it("makes MIDI and a SoundFont into a song that fits its player's heap", async () => {
    const { run, songIn } = game({ 'font.sf2': tinySoundFont(), 'new.sseq': longSseq(200) });
    run('midi new.sseq -o new.mid');
    const { stderr } = run(
      'replace game.nds --song seq0 --with new.mid --soundfont font.sf2 --set heap=3000 -o a.nds',
    );
    expect([stderr, (await songIn('a.nds', 'seq0')).bank[0].name]).toEqual([
      expect.stringContaining('It will load'),
      'BANK_TITLE_2',
    ]);
  });

  it.each([
    ['--song seq0 --set volume=1 -o game.nds', 1, 'one of the inputs'],
    ['--song seq0 --set volume=1 -o a.nds --patch game.nds', 1, 'one of the inputs'],
    ['--song seq9 --with new.sseq -o a.nds', 1, 'no song "seq9"'],
    ['--song seq0 --with game.txt -o a.nds', 1, 'game.txt'],
    ['--with new.sseq -o a.nds', 2, '--song'],
    ['--song seq0 --set volume=128 -o a.nds', 2, 'from 0 to 127'],
    ['--song seq0 --set tempo=1 -o a.nds', 2, 'heapSize'],
  ])('refuses %s, and writes nothing', (options, status, reason) => {
    const { run, read, list } = game();
    expect(run(`replace game.nds ${options}`)).toMatchObject({
      status,
      stderr: expect.stringContaining(reason),
    });
    expect([sha256(read('game.nds')), list()]).toEqual([sha256(rom), ['game.nds', 'new.sseq']]);
  });
});

describe('check', () => {
  it('fails for just the archive with a song that will not start', () => {
    const { run } = game({ 'new.sseq': longSseq(400) });
    run('replace game.nds --song seq0 --with new.sseq -o a.nds');
    expect(run('check game.nds')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^5 songs checked: /),
    });
    const { status, stdout } = run('check a.nds --original game.nds --json');
    expect([status, JSON.parse(stdout).songs[0]]).toMatchObject([
      1,
      { id: 'seq0', outlook: 'unlikely to play', findings: [{ severity: 'error' }] },
    ]);
  });
});
