import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { makeSseq, smallSdat } from '../../support/archives';
import { assembleText } from '../../support/assembly';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes, sha256 } from '../../support/corpus';
import { readWav } from '../../support/exported';
import { tinySoundFont } from '../../support/soundfont';

const examples = (...names) => Object.fromEntries(names.map((name) => [name, exampleBytes(name)]));
const FIRST_LIGHT = ['first-light.sseq', 'first-light.sbnk', 'first-light.swar'];
const RAW = ['--raw', '--seconds', '1', '-o', '-'];
const small = { 'a.sseq': makeSseq([60, 64]), 's.sdat': smallSdat() };
const twoTracks = assembleText(`
  alloctrack 0x0002
  opentrack 1, Second
First:
  cn4 100, 48
  jump First
Second:
  gn4 100, 48
  jump Second
`);

describe('info', () => {
  it('gives the format, songs and diagnostics as JSON', () => {
    const { status, stdout } = cliWorkspace(small).run('info', 's.sdat', '--json', '--song', 'field');
    const { format, songs, song, diagnostics } = JSON.parse(stdout);
    expect([status, format, diagnostics]).toEqual([0, 'sdat', []]);
    expect(songs[2]).toMatchObject({ id: 'arc0_0', name: 'JUMP', bank: 'BANK_TITLE' });
    expect(song).toMatchObject({ id: 'seq2', notes: 6, ending: 'ends', settings: { volume: 80 } });
  });

  it('names the bank that it finds, and the loop', () => {
    const { stdout } = cliWorkspace(examples(...FIRST_LIGHT)).run('info', 'first-light.sseq');
    expect(stdout).toMatch(/^Format +Nintendo DS SSEQ[^]*^Loop +0:[^]*^Bank +first-light.sbnk/m);
  });

  it('reports damage with its offset, and still succeeds', () => {
    const { status, stdout } = cliWorkspace({ 'a.sseq': makeSseq([60, 64]).subarray(0, 0x25) }).run(
      'info',
      'a.sseq',
      '--json',
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout).diagnostics).toContainEqual(
      expect.objectContaining({ severity: 'error', offset: 0x23 }),
    );
  });

  it('reads standard input', () => {
    expect(cliWorkspace().runWith({ input: small['s.sdat'] }, 'info', '-').stdout).toMatch(/^seq2 +FIELD/m);
  });
});

describe('list and notes', () => {
  it('list has labels, offsets, time, bytes, commands and meanings', () => {
    expect(cliWorkspace(small).run('list', 'a.sseq').stdout).toMatch(
      /^Track0:\n001C[^]*^0023 +1\.1\.24 +40 64 18 +en4 100, 24 +E4, eighth/m,
    );
  });

  it('notes gives one pass, or what starts before a tick', () => {
    const { run } = cliWorkspace({ ...small, 'two.sseq': twoTracks });
    expect(run('notes', 'a.sseq').stdout).toBe(
      'tick\ttrack\tkey\tvelocity\tlength\n0\t0\t60\t100\t24\n24\t0\t64\t100\t24\n',
    );
    expect(run('notes', 'two.sseq', '--ticks', '481').stdout.split('\n').at(-2)).toBe('480\t1\t67\t100\t48');
  });

  it('trace gives each command with its outcome, before a tick', () => {
    const { run } = cliWorkspace({ 'v.sseq': assembleText('cmp_eq 3, 17\ncn4_if 100, 24\nfin') });
    expect(run('trace', 'v.sseq', '--var', '3=17', '--ticks', '24').stdout.split('\n')).toEqual([
      'tick\ttrack\toffset\tcommand\toutcome',
      '0\t0\t0x001C\tcmp_eq 3, 17\tvar3 is 17; true',
      '0\t0\t0x0020\tcn4_if 100, 24\ttaken; note 60, velocity 100, length 24',
      '',
    ]);
  });

  it('follows --var and --seed', () => {
    const { run } = cliWorkspace({ 'v.sseq': assembleText('cn4_v 100, 3\ncn4_r 100, 1, 30000\nfin') });
    const lengths = (...options) => run('notes', 'v.sseq', ...options).stdout.match(/-?\d+$/gm);
    const usual = lengths('--var', '3=17');
    expect(usual[0]).toBe('17');
    expect(lengths('--var', '3=17', '--seed', '0x12345678')).toEqual(usual);
    expect(lengths('--var', '3=17', '--seed', '0')[1]).not.toBe(usual[1]);
  });
});

describe('wav', () => {
  it('has the length and rate that are asked for', () => {
    const { run, read } = cliWorkspace(examples(...FIRST_LIGHT));
    expect(
      run('wav', 'first-light.sseq', '-o', 'x.wav', '--seconds', '0.5', '--rate', '48000'),
    ).toMatchObject({ status: 0, stdout: '', stderr: '' });
    const { rate, frames } = readWav(read('x.wav'));
    expect([rate, frames]).toEqual([48_000, 24_000]);
  });

  it('unrolls loops and adds the fade', () => {
    const { run } = cliWorkspace({ 'two.sseq': twoTracks });
    const seconds = (...options) => readWav(run('wav', 'two.sseq', '-o', '-', ...options).bytes).seconds;
    expect(seconds('--loops', '5', '--fade', '1') - seconds('--loops', '1', '--fade', '0')).toBeCloseTo(3, 1);
  });

  it('plays a named bank as it does a found one, and neither with --no-bank', () => {
    const { run } = cliWorkspace({
      ...examples(...FIRST_LIGHT),
      'alone/x.sseq': exampleBytes('first-light.sseq'),
    });
    const sound = (...options) => sha256(run('wav', ...options, ...RAW).bytes);
    const found = sound('first-light.sseq');
    expect(sound('alone/x.sseq', '--bank', 'first-light.sbnk', '--bank', 'first-light.swar')).toBe(found);
    const standIn = sound('alone/x.sseq');
    expect(standIn).not.toBe(found);
    expect(sound('first-light.sseq', '--no-bank')).toBe(standIn);
    expect(sound('first-light.sseq', '--set', 'volume=40')).not.toBe(found);
  });

  it("takes one of an archive's banks by name", () => {
    const { run } = cliWorkspace(small);
    const sound = (name) => run('wav', 'a.sseq', '--bank', 's.sdat', '--bank-name', name, ...RAW);
    expect(sha256(sound('bank_field').bytes)).not.toBe(sha256(sound('BANK_TITLE').bytes));
    expect(sound('x')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/The banks are BANK_TITLE, BANK_FIELD/),
    });
  });

  it('plays through a SoundFont, and says what is wrong with a cut one', () => {
    const font = tinySoundFont();
    const { run } = cliWorkspace({ ...small, 'gm.sf2': font, 'cut.sf2': font.subarray(0, 99) });
    const { bytes, stderr } = run('wav', 'a.sseq', '--bank', 'gm.sf2', ...RAW);
    expect([stderr, bytes.some((byte) => byte !== 0)]).toEqual(['', true]);
    expect(sha256(bytes)).not.toBe(sha256(run('wav', 'a.sseq', ...RAW).bytes));
    expect(run('wav', 'a.sseq', '--bank', 'cut.sf2', ...RAW).stderr).toMatch(
      /^error: cut.sf2: The SoundFont is cut short[^\n]*\n$/,
    );
  });

  it('writes a file for each track, which is what solo and mute give', () => {
    const { run, list, read } = cliWorkspace({ 'two.sseq': twoTracks });
    run('wav', 'two.sseq', '--per-track', '--raw', '--seconds', '1', '-o', 'tracks');
    expect(list('tracks')).toEqual(['two - Track 0.raw', 'two - Track 1.raw']);
    const [first, second] = list('tracks').map((name) => sha256(read(`tracks/${name}`)));
    expect(first).not.toBe(second);
    expect(sha256(run('wav', 'two.sseq', '--solo', '1', ...RAW).bytes)).toBe(second);
    expect(sha256(run('wav', 'two.sseq', '--mute', '1-3,9', ...RAW).bytes)).toBe(first);
  });

  it('plays the effect program beside a song, unless it is to be dry', () => {
    const files = Object.fromEntries(
      ['seq', 'ton', 'exb'].map((end) => [`a.${end}`, exampleBytes(`night-drive.${end}`)]),
    );
    const { run } = cliWorkspace(files);
    const [wet, dry, none] = [[], ['--dry'], ['--set', 'effectProgram=-1']].map((options) =>
      sha256(run('wav', 'a.seq', ...options, ...RAW).bytes),
    );
    expect([dry === wet, dry === none]).toEqual([false, true]);
    expect(run('info', 'a.seq').stdout).toMatch(/Effects:? +a\.exb/);
  });
});

describe('midi', () => {
  it('marks the loop in the chosen style', () => {
    const { run } = cliWorkspace({ 'two.sseq': twoTracks });
    expect(run('midi', 'two.sseq', '-o', '-').stdout).toMatch(/^MThd[^]*loopStart/);
    expect(run('midi', 'two.sseq', '-o', '-', '--loop-style', 'cc111').stdout).not.toMatch(/loopStart/);
  });

  it('exports every song of an archive', () => {
    const { run, list } = cliWorkspace(small);
    expect(run('midi', 's.sdat', '--all', '-o', 'new/folder').status).toBe(0);
    expect(list('new/folder')).toEqual(['EFFECTS_0002.mid', 'FIELD.mid', 'JUMP.mid', 'TITLE.mid']);
  });

  it('reports bad files and goes on, and keeps equal names apart', () => {
    const bad = { 'empty.sseq': '', 'cut.sseq': small['a.sseq'].subarray(0, 0x1f) };
    const { run, list } = cliWorkspace({ ...small, ...bad, 'b/A.sseq': twoTracks });
    const { status, stderr } = run(
      'midi',
      'gone.sseq',
      'a.sseq',
      'empty.sseq',
      'cut.sseq',
      'b/A.sseq',
      's.sdat',
      '-o',
      'out',
    );
    expect([status, list('out')]).toEqual([1, ['A_2.mid', 'a.mid', 's - TITLE.mid']]);
    expect(stderr.match(/^error: [\w.]+/gm)).toEqual([
      'error: gone.sseq',
      'error: empty.sseq',
      'error: cut.sseq',
    ]);
  });
});

describe('disasm and asm', () => {
  it('writes a C header for NAME.h, which reads back as the same bytes', () => {
    const song = exampleBytes('pixel-quest.atm');
    const { run, read, runWith } = cliWorkspace({ 'a.atm': song });
    run('disasm', 'a.atm', '-o', 'text');
    expect(run('asm', 'text', '-o', '1st tune.h').status).toBe(0);
    expect(new TextDecoder().decode(read('1st tune.h'))).toMatch(/ [a-zA-Z_]\w*\[\] PROGMEM = \{/);
    expect(runWith({ input: run('disasm', '1st tune.h').bytes }, 'asm', '-', '-o', '-').bytes).toEqual(song);
  });

  it.each(['first-light.sseq', 'night-drive.seq', 'pixel-quest.atm'])('give back the bytes of %s', (name) => {
    const { run, read } = cliWorkspace(examples(name));
    expect([run('disasm', name, '-o', 'text').status, run('asm', 'text', '-o', 'back').status]).toEqual([
      0, 0,
    ]);
    expect(read('back')).toEqual(exampleBytes(name));
  });

  it('work through pipes, from a song of an archive or a header', () => {
    const { run, runWith } = cliWorkspace(examples('song.h'));
    const [{ id }] = JSON.parse(run('info', 'song.h', '--json').stdout).songs;
    const { bytes } = runWith({ input: run('disasm', 'song.h', '--song', id).bytes }, 'asm', '-', '-o', '-');
    expect(runWith({ input: bytes }, 'notes', '-').stdout).toBe(run('notes', 'song.h').stdout);
  });

  it('are not needed to play text, which finds its bank or says where it is wrong', () => {
    const { run } = cliWorkspace({
      ...examples(...FIRST_LIGHT),
      'first-light.smft': exampleBytes('sources/first-light.smft'),
      'bad.smft': 'cn4 100, 48\nnonsense\n',
    });
    const [fromText, fromBytes] = ['smft', 'sseq'].map((kind) => run('wav', `first-light.${kind}`, ...RAW));
    expect([fromText.status, sha256(fromText.bytes)]).toEqual([0, sha256(fromBytes.bytes)]);
    expect(run('notes', 'bad.smft')).toMatchObject({ status: 1, stderr: expect.stringContaining('Line 2') });
  });

  it('warn of text that assembles but will not play as it reads', () => {
    const { run } = cliWorkspace({ 'x.smft': 'opentrack 1, Bass\nfin\nBass: cn2 100, 48\nfin\n' });
    expect(run('asm', 'x.smft', '-o', 'x.sseq')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Track 1 never plays'),
    });
  });

  it('give errors with line and column, and write nothing', () => {
    const { run, list } = cliWorkspace({ 'x.smft': 'wait 1\n  jump Nowhere\n' });
    expect(run('asm', 'x.smft', '-o', 'x.sseq')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^x.smft:2:8: error: /),
    });
    expect(list()).toEqual(['x.smft']);
  });
});

describe('extract', () => {
  it.each([[[]], [['--song', 'seq2']]])('with %j writes a song that sounds as it did', (options) => {
    const { run } = cliWorkspace(small);
    expect(run('extract', 's.sdat', '-o', 'out', ...options).status).toBe(0);
    expect(sha256(run('wav', 'out/FIELD.sseq', ...RAW).bytes)).toBe(
      sha256(run('wav', 's.sdat', '--song', '1', ...RAW).bytes),
    );
  });
});

describe('the exit status', () => {
  it('is 0 for help and the version', () => {
    const { run } = cliWorkspace();
    const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
    expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(run('help', 'wav')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--per-track[^]*channelMask/),
    });
  });

  it.each([
    ['info gone.sseq', /gone.sseq: No such file/],
    ['info .', /is a folder/],
    ['info dna.seq', /seems to be a DNA/],
    ['info empty.sseq', /is empty/],
    ['list empty.sseq', /is empty/],
    ['notes empty.sseq', /is empty/],
    ['notes s.sdat --song seq1', /no song "seq1"/],
    ['wav a.sseq -o gone/x.wav', /gone\/x.wav: No such file/],
    ['wav a.sseq -o x.wav --bank dna.seq', /not a Nintendo DS bank/],
    ['midi s.sdat --all -o dna.seq', /has to be a folder/],
    ['extract s.sdat -o dna.seq/out', /Not a directory|No such file/],
    ['extract a.sseq -o out', /no members/],
  ])('is 1 for: %s', (line, message) => {
    const { run, list } = cliWorkspace({ ...small, 'dna.seq': '>gene\nACGT\n', 'empty.sseq': '' });
    expect(run(...line.split(' '))).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(list()).toHaveLength(4);
  });

  it.each([
    '',
    'play a.sseq',
    'info',
    'info a.sseq s.sdat',
    'info a.sseq --format mp3',
    'notes a.sseq --ticks 1.5',
    'notes a.sseq --var 3',
    'notes a.sseq --set loudness=1',
    'notes a.sseq --bank-name x',
    'wav a.sseq',
    'wav a.sseq -o x --seconds 0',
    'wav a.sseq -o x --raw --rate 44100',
    'wav a.sseq -o x --set volume=999',
    'wav a.sseq -o x --mute 32',
    'midi s.sdat -o x --all --song 1',
  ])('is 2 for: %s', (line) => {
    const { run, list } = cliWorkspace(small);
    const { status, stdout, stderr } = run(...line.split(' ').filter(Boolean));
    expect([status, stdout, stderr === '', list().length]).toEqual([2, '', false, 2]);
  });
});
