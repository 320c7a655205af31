import { once } from 'node:events';
import { closeSync, linkSync, lstatSync, openSync, symlinkSync, truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../../core/model/limits';
import { makeSbnk, makeSseq, smallSdat } from '../../support/archives';
import { cliWorkspace } from '../../support/cli';

const sseq = makeSseq([60, 64]);
const text = (bytes) => Buffer.from(bytes).toString('latin1');
const AN_HOUR = ['--seconds', '3600', '--rate', '96000'];

describe('an output', () => {
  it('never replaces an input, under any name, nor the bank that was found', () => {
    const { run, read, at } = cliWorkspace({ 'a.sseq': sseq, 'a.sbnk': makeSbnk([0, 0]) });
    linkSync(at('a.sseq'), at('alias'));
    for (const line of ['disasm a.sseq -o ./a.sseq', 'midi a.sseq -o alias', 'wav a.sseq -o a.sbnk']) {
      expect(run(...line.split(' '))).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/one of the inputs/),
      });
    }
    expect([read('a.sseq'), read('a.sbnk')]).toEqual([sseq, makeSbnk([0, 0])]);
  });

  it('in a folder takes another name than an input has', () => {
    const { run, read, list } = cliWorkspace({ 'a.mid': sseq, 'TITLE.sseq': smallSdat() });
    expect([
      run('midi', 'a.mid', '-o', '.').status,
      run('extract', 'TITLE.sseq', '--song', '0', '-o', '.').status,
    ]).toEqual([0, 0]);
    expect(list()).toEqual(expect.arrayContaining(['a_2.mid', 'TITLE_2.sseq', 'TITLE_2.sbnk']));
    expect([read('a.mid'), read('TITLE.sseq')]).toEqual([sseq, smallSdat()]);
  });

  it('stops quietly when its pipe is closed', async () => {
    const child = cliWorkspace({ 's.sdat': smallSdat() }).start('wav', 's.sdat', '-o', '-', ...AN_HOUR);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
  });
});

describe.skipIf(process.platform === 'win32')('on a Unix system', () => {
  it('Ctrl+C leaves the old file whole and nothing else', async () => {
    const { start, list, read } = cliWorkspace({ 'a.sseq': sseq, 'x.wav': 'old' });
    const child = start('wav', 'a.sseq', '-o', 'x.wav', ...AN_HOUR);
    await expect.poll(list, { timeout: 30_000 }).toHaveLength(3);
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
    expect([list(), text(read('x.wav'))]).toEqual([['a.sseq', 'x.wav'], 'old']);
  });

  it('/dev/stdout may be a pipe or a file that is appended to, and /dev/null stays a device', () => {
    const { run, runWith, at, read } = cliWorkspace({ 'a.sseq': sseq, log: 'old ' });
    expect(run('midi', 'a.sseq', '-o', '/dev/stdout').stdout).toMatch(/^MThd/);
    const log = openSync(at('log'), 'a');
    runWith({ stdio: ['ignore', log, 'ignore'] }, 'midi', 'a.sseq', '-o', '/dev/stdout');
    closeSync(log);
    expect(text(read('log'))).toMatch(/^old MThd/);
    expect([
      run('midi', 'a.sseq', '-o', '/dev/null').status,
      lstatSync('/dev/null').isCharacterDevice(),
    ]).toEqual([0, true]);
  });

  it('a link is followed if the user names it, and not if a song does', () => {
    const { run, at, read, list } = cliWorkspace({ 's.sdat': smallSdat(), 'out/keep': '', target: 'old' });
    symlinkSync(at('target'), at('out/TITLE.mid'));
    run('midi', 's.sdat', '-o', 'out');
    expect([text(read('target')), list('out')]).toEqual(['old', ['TITLE.mid', 'TITLE_2.mid', 'keep']]);
    run('midi', 's.sdat', '-o', 'out/TITLE.mid');
    expect(text(read('target'))).toMatch(/^MThd/);
  });

  it('control characters in names do not reach the terminal', () => {
    const name = '\x1b[2J\x9b\x07\n';
    const { run } = cliWorkspace({
      's.sdat': smallSdat({ sequences: [{ name, bytes: sseq, bank: 0 }] }),
      [name]: 'text, only text',
    });
    const json = run('info', 's.sdat', '--json');
    expect(JSON.parse(json.stdout).songs[0].name).toBe(name);
    const runs = [
      json,
      run('info', 's.sdat'),
      run('info', name),
      run('notes', 's.sdat', '--song', 'x'),
      run('info', `--${name}`),
    ];
    for (const { stdout, stderr } of runs) {
      expect(stdout + stderr).toMatch(/\\u001b/i);
      expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    }
  });

  it('a file past the limit is refused before it is read', () => {
    const { runWith, at } = cliWorkspace({ huge: '' });
    truncateSync(at('huge'), 8 * LIMITS.fileBytes);
    const env = { NODE_OPTIONS: '--max-old-space-size=64' };
    expect(runWith({ env }, 'info', 'huge')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/limit is 512 MiB/),
    });
  });
});
