import { Command, Option } from 'commander';
import { LIMITS } from '../core/model/limits';
import { MOST_LOOPS } from '../core/song/export/job/exported';
import { LOOP_STYLES } from '../core/song/export/midi';
import { DEFAULT_FADE_SECONDS, DEFAULT_LOOPS, SAMPLE_RATES } from '../core/song/export/wav';
import { version } from '../package.json';
import { addArchiveCommands } from './archive-commands';
import { loopStylesHelp, overviewHelp, settingsHelp } from './help';
import { addImportCommand } from './import-command';
import { onDemand } from './on-demand';
import { printableLines } from './terminal';
import * as values from './values';

const FILE = 'a sequence, an archive, a C header, or any file that holds some; - is standard input';
const OUTPUT = '-o, --output <out>';
const SHORTEST_SECONDS = 0.001;

function withFileOptions(command: Command): Command {
  return command
    .optionsGroup('Choosing the song:')
    .option('--song <id>', 'an id such as seq3 or arc0_12, a name, or an index from 0')
    .option('--format <name>', 'read the file as this format, whatever it seems to be', values.anyFormat);
}

function withSongOptions(command: Command): Command {
  return withFileOptions(command)
    .optionsGroup('Playing it:')
    .option('--bank <file>', 'a bank file, an archive of banks or a SoundFont; repeatable', values.bankPaths)
    .option('--bank-name <name>', 'which of the banks in that archive')
    .option('--no-bank', "use no bank, not even the song's own")
    .option('--seed <n>', "the random generator's first state", values.wholeNumber(0, 0xffffffff))
    .option('--var <n=v>', 'start variable N at V; repeatable', values.variables)
    .option('--set <key=value>', 'change a setting of the format; repeatable', values.settings)
    .addHelpText('after', settingsHelp);
}

function exportCommand(program: Command, name: string, defaultLoops: number): Command {
  return program
    .command(name)
    .argument('<files...>', FILE)
    .requiredOption(OUTPUT, 'a file, - for standard output, or a folder for several files')
    .addOption(new Option('--all', 'export every song of each file').conflicts('song'))
    .option(
      '--loops <n>',
      `times through the loop (default: ${defaultLoops})`,
      values.wholeNumber(1, MOST_LOOPS),
    )
    .option('--mute <tracks>', 'leave out these tracks, such as 1,4-6', values.trackMask)
    .option('--solo <tracks>', 'leave out all other tracks', values.trackMask)
    .option(
      '--stand-in <track=sound>',
      "a track's sound with no bank, such as 9=drums; repeatable",
      values.standIns,
    );
}

function addExportCommands(program: Command): void {
  const seconds = (min: number): ((text: string) => number) =>
    values.numberFrom(min, LIMITS.songSeconds, 'number');
  const rate = values.wholeNumber(SAMPLE_RATES.min, SAMPLE_RATES.max);
  withSongOptions(
    exportCommand(program, 'wav', DEFAULT_LOOPS)
      .description('render audio')
      .option('--seconds <s>', 'the exact length, in place of --loops', seconds(SHORTEST_SECONDS))
      .option('--fade <s>', `the fade-out (default: ${DEFAULT_FADE_SECONDS}; 0 with --seconds)`, seconds(0))
      .option('--rate <hz>', "the sample rate (default: the console's)", rate)
      .option('--per-track', 'write a file for each track')
      .option('--dry', "leave out the console's effects, such as reverb")
      .addOption(
        new Option('--raw', "the mixer's own samples: no header, fade or filter").conflicts(['rate', 'fade']),
      ),
  ).action(onDemand(() => import('./commands/export'), 'wav'));
  withSongOptions(
    exportCommand(program, 'midi', 1)
      .description('write a Standard MIDI File')
      .option(
        '--loop-style <style>',
        'how to mark the loop (default: markers)',
        values.oneOf(Object.keys(LOOP_STYLES), 'styles'),
      )
      .option('--guess-drums', 'put tracks that look like drums on channel 10')
      .addOption(
        new Option('--sf2', "write the song's bank too, as a SoundFont of the same name").conflicts(
          'guessDrums',
        ),
      )
      .addHelpText('after', loopStylesHelp),
  ).action(onDemand(() => import('./commands/export'), 'midi'));
}

function addBankCommands(program: Command): void {
  const onBank = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<file>', 'a bank, or a file with a song that has one; - is standard input')
      .addOption(
        new Option('--all', 'take every bank of an archive').conflicts(['song', 'bank', 'bankName']),
      );
  withSongOptions(
    onBank('instruments', "list a bank's programs and zones")
      .option('--json', 'write JSON')
      .addOption(
        new Option('--samples <dir>', 'write its samples there as WAV files instead').conflicts('json'),
      ),
  ).action(onDemand(() => import('./commands/instruments'), 'instruments'));
  withSongOptions(
    onBank('sf2', 'write a bank as a SoundFont that suits the MIDI export').requiredOption(
      OUTPUT,
      'a file, - for standard output, or a folder for several banks',
    ),
  ).action(onDemand(() => import('./commands/sf2'), 'sf2'));
}

export function createProgram(): Command {
  const program = new Command('bytescore')
    .description('Read, render, convert and assemble game-music sequences.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(printableLines(message)) })
    .showHelpAfterError('Add --help to see the options.')
    .addHelpText('after', overviewHelp);
  const onFile = (name: string, description: string): Command =>
    program.command(name).description(description).argument('<file>', FILE);

  withSongOptions(
    onFile('info', 'say what a file is, and list its songs').option('--json', 'write JSON'),
  ).action(onDemand(() => import('./commands/info'), 'info'));
  withSongOptions(onFile('list', 'print the annotated command list')).action(
    onDemand(() => import('./commands/list'), 'list'),
  );
  withSongOptions(
    onFile('notes', 'print the notes as tab-separated values').option(
      '--ticks <n>',
      'those that start before tick N (default: one pass)',
      values.wholeNumber(0),
    ),
  ).action(onDemand(() => import('./commands/notes'), 'notes'));
  withSongOptions(
    onFile('trace', 'print each command that runs, and what it did, as tab-separated values').option(
      '--ticks <n>',
      'those that run before tick N (default: one pass)',
      values.wholeNumber(0),
    ),
  ).action(onDemand(() => import('./commands/trace'), 'trace'));
  addExportCommands(program);
  addBankCommands(program);
  addImportCommand(program);
  addArchiveCommands(program);
  withFileOptions(
    onFile('disasm', 'turn a sequence into assembly text').option(
      OUTPUT,
      'a file (default: standard output)',
    ),
  ).action(onDemand(() => import('./commands/assembly'), 'disasm'));
  program
    .command('asm')
    .description('turn assembly text into a sequence')
    .argument('<text>', 'assembly text; - is standard input')
    .requiredOption(OUTPUT, 'a file, or - for standard output; NAME.h makes a C header')
    .option('--format <name>', 'the format of text that does not name its own', values.sequenceFormat)
    .action(onDemand(() => import('./commands/assembly'), 'asm'));
  withFileOptions(
    onFile('extract', "write an archive's members as files; with --song, one song and its bank")
      .requiredOption('-o, --output <dir>', 'a folder, which is made if need be')
      .option('--keep', "leave files that differ from the archive's as they are"),
  ).action(onDemand(() => import('./commands/extract'), 'extract'));
  return program;
}
