import { type Command, Option } from 'commander';
import { onDemand } from './on-demand';
import * as values from './values';

const SONG = 'an id such as seq3, a name, or an index from 0';

const KEYS_HELP = `
Keys of --set:
  bank, player                      a number or a name
  volume                            0-127
  channelPriority, playerPriority   0-255
  heapSize, channelMask, maxSequences
                                    of the song's player, and so of all its songs`;

const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export function addArchiveCommands(program: Command): void {
  const changes = ['add', 'with', 'set', 'rename', 'bank', 'ownBank', 'soundfont'];
  program
    .command('replace')
    .description('change, add or remove a song of an SDAT or a DS ROM')
    .argument('<file>', 'an SDAT or a ROM, which is never changed; - is standard input')
    .requiredOption('-o, --output <out>', 'the changed file; - is standard output')
    .option('--patch <file>', 'write a patch too: xdelta, or BPS if it is named .bps')
    .option('--original <file>', 'the unchanged file, for the patch and the check (default: the input)')
    .optionsGroup('The song:')
    .addOption(new Option('--song <id>', SONG).conflicts('add'))
    .option('--add <name>', 'a further song, at the end of the list')
    .addOption(new Option('--like <id>', 'the song whose record that starts from').conflicts('song'))
    .optionsGroup('The change:')
    .option('--with <file>', 'a sequence, assembly text, MIDI, or any file that holds a song')
    .option('--with-song <id>', 'which song of that file')
    .option('--set <key=value>', "change the song's record; repeatable", repeated)
    .addOption(new Option('--rename <name>', 'change its name').conflicts('add'))
    .addOption(new Option('--remove', 'remove it, and leave its number unused').conflicts(changes))
    .addOption(
      new Option('--sdat <file>', 'put this in place of the SDAT of the ROM that holds it').conflicts([
        ...changes,
        'remove',
      ]),
    )
    .optionsGroup('Instruments of its own:')
    .addOption(new Option('--own-bank', 'those that the song of --with has').conflicts(['bank', 'soundfont']))
    .option('--bank <file>', 'an SBNK, a SWAR or an archive of banks; repeatable', repeated)
    .option('--bank-name <name>', 'which of the banks in that archive')
    .addOption(new Option('--soundfont <file>', 'a bank made of what a MIDI file plays').conflicts('bank'))
    .option(
      '--budget <bytes>',
      'the most that this may take (default: the room that the song has)',
      values.wholeNumber(1),
    )
    .addHelpText('after', KEYS_HELP)
    .action(onDemand(() => import('./commands/replace'), 'replace'));
  program
    .command('check')
    .description('say whether the songs of an SDAT or a DS ROM will load and sound in the game')
    .argument('<file>', 'an SDAT, a ROM or a rip of one; - is standard input')
    .option('--song <id>', `only this one: ${SONG}`)
    .option('--original <file>', 'the unchanged file, which shows what the game copes with')
    .option('--json', 'write JSON')
    .action(onDemand(() => import('./commands/check'), 'check'));
}
