import type { Command } from 'commander';
import { FORMATS } from '../core/files/registry';
import { onDemand } from './on-demand';
import * as values from './values';

export function addImportCommand(program: Command): void {
  const targets = FORMATS.filter((format) => format.compose !== undefined).map(({ id }) => id);
  program
    .command('import')
    .description('make a sequence from MIDI, or from a song in another format')
    .argument('<file>', 'a MIDI file, or any file that holds a song; - is standard input')
    .requiredOption('-o, --output <out>', 'a sequence, assembly text or a C header; - is standard output')
    .option(
      '--format <name>',
      `${targets.join(', ')} (default: by the output's extension)`,
      values.oneOf(targets, 'formats'),
    )
    .option('--no-pedal', 'ignore the sustain pedal')
    .option(
      '--loop <which>',
      'marked (the default), snapped to the beat, whole, cc2 or none',
      values.oneOf(['marked', 'snapped', 'whole', 'cc2', 'none'], 'loops'),
    )
    .option(
      '--ds-controllers <which>',
      "which of the DS's own controllers count: usual (the default), all or none",
      values.oneOf(['usual', 'all', 'none'], 'choices'),
    )
    .option(
      '--choices <file>',
      'the choices that the editor saved (default: NAME.import.json beside the source)',
    )
    .option('--no-choices', 'use no saved choices')
    .optionsGroup('The source:')
    .option('--song <id>', 'a song of an archive, or of a type 2 MIDI file')
    .option('--from <name>', 'read the file as this format, whatever it seems to be', values.anyFormat)
    .optionsGroup('The target:')
    .option(
      '--bank <file>',
      'the bank that it will play on (default: one beside the output); repeatable',
      values.bankPaths,
    )
    .option('--bank-name <name>', 'which of the banks in that archive')
    .option('--no-bank', 'use no bank')
    .option('--soundfont <file>', 'make a DS bank of what the song plays, and write it beside the output')
    .option('--no-soundfont', 'make no bank, whatever the choices say')
    .option('--budget <bytes>', 'the most that this bank may take (default: 200000)', values.wholeNumber(1))
    .option('--set <key=value>', 'change a setting of the format; repeatable', values.settings)
    .action(onDemand(() => import('./commands/import'), 'importCommand'));
}
