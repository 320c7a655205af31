import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { makeSbnk, makeSseq, noise, smallSdat } from '../../support/archives';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes } from '../../support/corpus';

const sseq = makeSseq([60, 64]);

describe('music that is in the way of an output', () => {
  it.each([
    ['a.sseq', sseq, 'midi'],
    ['a.sseq', sseq, 'wav --raw --seconds 0.1'],
    ['no-extension', smallSdat(), 'disasm'],
    ['a.sbnk', makeSbnk([0, 0]), 'midi'],
    ['a.vb', noise(999), 'wav --seconds 0.1'],
    ['a.atm', exampleBytes('pixel-quest.atm'), 'midi'],
    ['a.smft', new TextEncoder().encode('wait 1\n'), 'midi'],
  ])('is kept: %s', (name, bytes, command) => {
    const { run, read, list } = cliWorkspace({ [name]: bytes, 'b.sseq': sseq });
    expect(run(...command.split(' '), '-o', name, 'b.sseq')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('another kind'),
    });
    expect([read(name), list().length]).toEqual([bytes, 2]);
  });

  it('is replaced by its own kind', () => {
    const { run, read } = cliWorkspace({ 'a.sseq': makeSseq([1]), 'b.sseq': sseq, 'a.smft': 'wait 1\n' });
    const lines = [
      'disasm b.sseq -o a.smft',
      'asm a.smft -o a.sseq',
      'midi a.sseq -o a.mid',
      'midi b.sseq -o a.mid',
    ];
    expect(lines.map((line) => run(...line.split(' ')).status)).toEqual([0, 0, 0, 0]);
    expect(read('a.sseq')).toEqual(sseq);
  });
});

describe('extract', () => {
  it('keeps or reports just the files that differ', () => {
    const { run, read, at } = cliWorkspace({ 's.sdat': smallSdat() });
    const extract = (...flags) =>
      run('extract', 's.sdat', '-o', 'out', ...flags)
        .stderr.split('\n')
        .slice(0, -2);
    expect([extract(), extract()]).toEqual([[], []]);
    const [extracted, edited] = [read('out/TITLE.sseq'), makeSseq([1])];
    writeFileSync(at('out/TITLE.sseq'), edited);
    expect([extract('--keep'), read('out/TITLE.sseq')]).toEqual([
      [expect.stringContaining('Kept TITLE.sseq')],
      edited,
    ]);
    expect([extract(), read('out/TITLE.sseq')]).toEqual([
      [expect.stringContaining('Replaced TITLE.sseq')],
      extracted,
    ]);
  });
});
