import { describe, expect, it } from 'vitest';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes } from '../../support/corpus';

const withExamples = (...names) =>
  cliWorkspace(Object.fromEntries(names.map((name) => [name, exampleBytes(name)])));

describe('instruments', () => {
  it("marks what a song plays of its bank, and lists a bank's own file unmarked", () => {
    const { run } = withExamples('sound_data.sdat', 'night-drive.ton', 'harbour-waltz.vab');
    const { programs } = JSON.parse(
      run('instruments', 'sound_data.sdat', '--song', 'SE_JUMP', '--json').stdout,
    );
    expect(programs.filter(({ used }) => used).map(({ tracks }) => tracks)).toEqual([[0]]);
    expect(run('instruments', 'sound_data.sdat').stdout).toContain('* Program 80: square, 25% (track 1)');
    expect(run('instruments', 'night-drive.ton').stdout).toMatch(/^ {2}Program 0: .*\n.*root .* Hz/m);
    expect(run('instruments', 'harbour-waltz.vab').stdout).toContain('SPU ADPCM');
  });

  it('names the banks when the one asked for is not there', () => {
    const { status, stderr } = withExamples('sound_data.sdat').run(
      'instruments',
      'sound_data.sdat',
      '--bank-name',
      'x',
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('The banks are BANK_FIRST_LIGHT')]);
  });
});

it('writes SoundFonts, pairs and samples', () => {
  const { run, list, read } = withExamples('sound_data.sdat');
  run('sf2', 'sound_data.sdat', '-o', 'one.sf2');
  run('midi', 'sound_data.sdat', '--sf2', '-o', 'pair.mid');
  expect(list()).toEqual(['one.sf2', 'pair.mid', 'pair.sf2', 'sound_data.sdat']);
  expect(read('pair.sf2')).toEqual(read('one.sf2'));
  run('midi', 'sound_data.sdat', '--sf2', '--all', '-o', 'all');
  expect(list('all').slice(0, 2)).toEqual(['SEQ_FIRST_LIGHT.mid', 'SEQ_FIRST_LIGHT.sf2']);
  run('sf2', 'sound_data.sdat', '--all', '-o', 'banks');
  expect(list('banks')).toEqual(['BANK_FIRST_LIGHT.sf2']);
  run('instruments', 'sound_data.sdat', '--samples', 'waves');
  expect(list('waves')).toContain('square, 25%.wav');
});
