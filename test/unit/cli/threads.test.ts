import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { describe, expect, it } from 'vitest';
import { makeSseq } from '../../support/archives';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes, sha256 } from '../../support/corpus';

const files = {
  's.sdat': exampleBytes('sound_data.sdat'),
  'a/tune.sseq': makeSseq([60, 64]),
  'b/TUNE.sseq': makeSseq([62]),
  'cut.sseq': makeSseq([60, 64]).subarray(0, 0x1f),
  'empty.sseq': '',
};
const inputs = ['a/tune.sseq', 'cut.sseq', 'empty.sseq', 'b/TUNE.sseq', 's.sdat'];

describe.skipIf(availableParallelism() < 2)('a batch on several threads', () => {
  it('gives the files and messages of one thread', () => {
    const options = ['--all', '--seconds', '0.5', '--per-track', '--set', 'followLoops=0', '-o', 'out'];
    // Only one thread can read a pipe.
    const [alone, together] = ['/dev/stdin', 'stdin'].map((last) => {
      const { runWith, list, read } = cliWorkspace({ ...files, stdin: files['a/tune.sseq'] });
      const { status, stderr } = runWith({ input: files['a/tune.sseq'] }, 'wav', ...inputs, last, ...options);
      const written = list('out').map((name) => [name, sha256(read(`out/${name}`))]);
      return { status, stderr: stderr.replaceAll('/dev/stdin', 'stdin'), written };
    });
    expect(together).toEqual(alone);
    expect(alone.status).toBe(1);
    expect(alone.written.map(([name]) => name)).toContain('TUNE - Track 0_2.wav');
    expect(alone.stderr.match(/SSEQ has no setting/g)).toHaveLength(1);
  });

  it('leaves nothing unfinished when it is interrupted', async () => {
    const { start, list } = cliWorkspace({ ...files, 'out/keep': '' });
    const child = start('wav', 's.sdat', '--all', '--seconds', '3000', '-o', 'out');
    const hidden = () => list('out').filter((name) => name.startsWith('.'));
    await expect
      .poll(() => hidden().flatMap((name) => list(`out/${name}`)).length, { timeout: 60_000 })
      .toBeGreaterThan(0);
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[1]).toBe('SIGINT');
    expect(hidden()).toEqual([]);
  });
});
