import { expect, it } from 'vitest';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes } from '../../support/corpus';
import { cc, midiOf, note, program } from '../../support/imports';
import { tinySoundFont } from '../../support/soundfont';

const TUNE = midiOf([[program(0, 99), cc(0, 64, 127), cc(96, 64, 0), note(0, 24, 60), note(48, 24, 64)]]);
const BANK = Object.fromEntries(
  ['sbnk', 'swar'].map((kind) => [`game/first-light.${kind}`, exampleBytes(`first-light.${kind}`)]),
);
const notesIn = (cli, name) => cli.run('notes', name).stdout.trim().split('\n').slice(1);

it("follows the output's name, and asks where that does not tell the format", () => {
  const cli = cliWorkspace({ 'tune.mid': TUNE });
  expect(cli.run('import', 'tune.mid', '-o', 'tune.smft', '--no-pedal').status).toBe(0);
  expect(notesIn(cli, 'tune.smft')).toEqual(['0\t0\t60\t100\t24', '48\t0\t64\t100\t24']);
  expect(cli.run('import', 'tune.mid', '-o', 'tune.dat').status).toBe(2);
  expect(cli.run('import', 'tune.mid', '-o', 'a.seq').stderr).toContain(
    'As a guess, a.seq is for the Saturn',
  );
  expect(cli.run('import', 'tune.smft', '-o', 'tune.seq', '--format', 'psx').status).toBe(0);
  expect(cli.run('info', 'tune.seq').stdout).toContain('PlayStation');
});

it('reads the choices beside the source, with the bank that they name', () => {
  const choices = {
    version: 1,
    banks: { sseq: { files: ['../game/first-light.sbnk'] } },
    targets: { sseq: { parts: { 1: { transpose: 12 } } } },
  };
  const cli = cliWorkspace({
    ...BANK,
    'daw/tune.mid': TUNE,
    'daw/tune.import.json': JSON.stringify(choices),
  });
  expect(cli.run('import', 'daw/tune.mid', '-o', 'a.sseq').stderr).toContain(
    'program 99 has no sound for 2 notes',
  );
  expect(notesIn(cli, 'a.sseq')[0]).toBe('0\t0\t72\t100\t96');
  cli.run('import', 'daw/tune.mid', '-o', 'b.sseq', '--no-choices');
  expect(notesIn(cli, 'b.sseq')[0]).toBe('0\t0\t60\t100\t96');
});

it('writes a bank from a SoundFont beside the song, or nothing if it cannot fit', () => {
  const cli = cliWorkspace({ 'tune.mid': TUNE, 'gm.sf2': tinySoundFont() });
  const run = (budget) =>
    cli.run('import', 'tune.mid', '--soundfont', 'gm.sf2', '--budget', budget, '-o', 'song.sseq');
  expect(run('100').status).toBe(1);
  expect(cli.list()).toEqual(['gm.sf2', 'tune.mid']);
  expect(run('4000').status).toBe(0);
  expect(cli.read('song.sbnk').length + cli.read('song.swar').length).toBeLessThanOrEqual(4000);
  expect(cli.run('info', 'song.sseq')).toMatchObject({
    stdout: expect.stringContaining('song.sbnk'),
    stderr: '',
  });
});
