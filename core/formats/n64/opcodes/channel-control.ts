// A channel's commands that start scripts and compute.
import { hex } from '../../../base/numbers';
import { S16BE } from '../../../kit/listing/codecs';
import { showDuration } from '../../../kit/listing/music-terms';
import type { Game } from '../layout/games';
import { type Definition, definer } from './define';
import { showStore, STORE_OPERANDS } from './flow';
import { address, byte, CHANNEL, distance, layer, port, word } from './operands';
import { channelStart } from './sequence';

const flow = definer('flow');
const wait = definer('wait');
const variable = definer('variable');
const other = definer('other');

const STARTS_LAYER =
  'Runs a layer’s script from this tick on. A channel has four layers, and each plays one note at a time.';
const P_IS = 'P is the channel’s 16-bit register, which mostly holds an offset.';
const IN_GAME = 'It needs the running game, so here it does nothing.';
const OTHER_PORT = byte('port', 'Which of its ports.', { range: [0, 7] });

function scriptStarts(game: Game): Definition[] {
  const start = ([number]: readonly number[]): string => `Start the notes of layer ${number}`;
  const endChannel = ([number]: readonly number[]): string => `End channel ${number}`;
  const ends = 'Ends a channel and releases its notes.';
  return [
    flow(
      { zelda: 0x88, sm64: 0x90 },
      'ldlayer',
      'Start a layer',
      [layer(game), address('script', 'Its layer script.')],
      STARTS_LAYER,
      start,
    ),
    flow(
      { zelda: 0x78 },
      'rldlayer',
      'Start a layer, by distance',
      [layer(game), distance('script', S16BE)],
      STARTS_LAYER,
      start,
    ),
    flow(
      { zelda: 0x98, sm64: 0xb0 },
      'dynldlayer',
      'Start a layer by table',
      [layer(game)],
      'Starts a layer at entry Q of the channel’s table, unless Q is -1.',
      ([number]) => `Start layer ${number} at entry Q of the table`,
    ),
    flow(
      { zelda: 0x90, sm64: 0xa0 },
      'dellayer',
      'Drop a layer',
      [layer(game)],
      'Ends a layer and releases its note.',
      ([number]) => `End layer ${number}`,
    ),
    variable(
      { zelda: 0x80, sm64: 0x00 },
      'testlayer',
      'Test a layer',
      [layer(game)],
      `Sets Q to 0 while a layer runs, and to 1 once it has ended. With no such layer, Q ${game.isZelda ? 'becomes -1' : 'is left alone'}.`,
      ([number]) => `Q = 1 if layer ${number} has ended, else 0`,
    ),
    channelStart(
      { zelda: 0x20, sm64: 0x10 },
      'ldchan',
      'Start a channel',
      address('script', 'Its channel script.'),
    ),
    flow(
      { zelda: 0xcd },
      'stopchan',
      'End a channel',
      [byte('channel', 'Which channel.', { range: [0, 15] })],
      ends,
      endChannel,
    ),
    flow({ sm64: 0x20 }, 'stopchan', 'End a channel', [CHANNEL], ends, endChannel),
    flow(
      { zelda: 0xea, sm64: 0xf3 },
      'stop',
      'Halt',
      [],
      'Halts the channel’s script, even through a later "ldchan". Its layers play on.',
      () => 'Halt this script, and let its layers play on',
    ),
    wait(
      { zelda: 0x00 },
      'cdelay',
      'Short wait',
      [{ name: 'ticks', count: 16, unit: 'ticks', doc: 'How long.' }],
      `Waits up to 15 ticks, in one byte. 0 ${game.id === 'mm' ? 'does not wait' : 'waits one tick'}.`,
      ([count], context) =>
        count === 0 && game.id === 'mm' ? 'No wait' : `Wait: ${showDuration(count || 1, context)}`,
    ),
    other(
      0xc4,
      'noshort',
      'Large notes',
      [],
      'Makes the channel’s layers read notes in the large forms, each with its own velocity.',
      () => 'Notes carry their own velocity',
    ),
    other(
      0xc3,
      'short',
      'Short notes',
      [],
      'Makes the channel’s layers read notes in the short forms, as they do at first.',
      () => 'Notes share one velocity and gate',
    ),
  ];
}

function tableCommands(): Definition[] {
  return [
    variable(
      0xc2,
      'dyntbl',
      'Choose a table',
      [address('table', 'Two bytes for each value of Q.')],
      'Sets the channel’s table, which the other "dyn" commands read.',
      () => 'Look up later entries in that table',
    ),
    flow(
      0xe4,
      'dyncall',
      'Call by table',
      [],
      'Calls entry Q of the channel’s table, unless Q is -1.',
      () => 'Call entry Q of the table',
    ),
    variable(
      { oot: 0xc5, sm64: 0xc5 },
      'dyntbllookup',
      'Follow the table',
      [],
      'Makes entry Q of the channel’s table its new table, unless Q is -1.',
      () => 'Entry Q becomes the table',
    ),
    flow(
      { mm: 0xc5 },
      'dyntbllookup',
      'Jump by table',
      [],
      'Goes to entry Q of the channel’s table, unless Q is -1.',
      () => 'Jump to entry Q of the table',
      'In the other games it changes the table instead.',
    ),
    variable(
      { zelda: 0xb6 },
      'dyntblv',
      'Read a table’s byte',
      [],
      'Sets Q to byte Q of the channel’s table.',
      () => 'Q = byte Q of the table',
    ),
    variable(
      { zelda: 0xb5 },
      'dyntbltoptr',
      'Table entry to P',
      [],
      `Sets P to entry Q of the channel’s table. ${P_IS}`,
      () => 'P = entry Q of the table',
    ),
    variable(
      { zelda: 0xb4 },
      'ptrtodyntbl',
      'Table from P',
      [],
      `Makes P the channel’s table. ${P_IS}`,
      () => 'The table is now at P',
    ),
    variable(
      0xcb,
      'ldseq',
      'Read a byte',
      [address('array', 'One byte for each value of Q.')],
      'Sets Q to byte Q of an array in the song.',
      () => 'Q = byte Q of the array',
    ),
    variable(
      { zelda: 0xb2 },
      'ldseqtoptr',
      'Read into P',
      [address('table', 'Two bytes for each value of Q.')],
      `Sets P to entry Q of a table in the song. ${P_IS}`,
      () => 'P = entry Q of that table',
    ),
  ];
}

function registerCommands(): Definition[] {
  const limit = word('limit', 'The number is below this. 0 means 65536.');
  const shift = ([bits]: readonly number[]): string => `Q = Q ${bits & 0x80 ? '>>' : '<<'} ${bits & 15}`;
  const effectByte = word('index', 'Which byte.');
  return [
    variable(
      0x30,
      'stcio',
      'Write another channel’s port',
      [CHANNEL, OTHER_PORT],
      'Copies Q to a port of any channel.',
      ([channel, number]) => `Set port ${number} of channel ${channel} to Q`,
    ),
    variable(
      0x40,
      'ldcio',
      'Read another channel’s port',
      [CHANNEL, OTHER_PORT],
      'Copies a port of any channel to Q.',
      ([channel, number]) => `Q = port ${number} of channel ${channel}`,
    ),
    variable(
      { zelda: 0xce },
      'ldptr',
      'Set P',
      [word('value', 'The new P. If it is an offset, write a label.', { syntax: 'hex' })],
      `Sets P. ${P_IS}`,
      ([value]) => `P = 0x${hex(value, 4)}`,
    ),
    variable(
      { zelda: 0xbc },
      'ptradd',
      'Add to P',
      [word('value', 'What to add.')],
      `Adds to P. ${P_IS}`,
      ([value]) => `P = P + ${value}`,
    ),
    variable(
      { zelda: 0xcf },
      'stptrtoseq',
      'Write P into the song',
      [address('place', 'The two bytes to overwrite.')],
      `Overwrites two of the song’s own bytes while it plays. ${P_IS}`,
      () => 'Overwrite those two bytes with P',
    ),
    variable(
      { zelda: 0xb7 },
      'randtoptr',
      'Random P',
      [limit],
      `Sets P to a random number. ${P_IS}`,
      ([below]) => `P = a random number from 0 to ${(below || 0x10000) - 1}`,
    ),
    variable(
      { oot: 0xbd, mm: 0xa8 },
      'randptr',
      'Random P from a base',
      [limit, word('base', 'Added to it, with 0x8000.')],
      'Sets P to a random number round 0x8000, as "freqscale" takes it.',
      ([below, base]) => `P = ${(base + 0x8000) & 0xffff} + a random number below ${below || 0x10000}`,
    ),
    variable(
      { mm: 0xa5 },
      'unk_a5',
      'Add the channel’s number',
      [],
      'Adds the channel’s number to Q.',
      () => 'Q = Q + this channel’s number',
    ),
    variable(
      { mm: 0xa6 },
      'unk_a6',
      'Write by channel',
      STORE_OPERANDS,
      'Overwrites the byte that lies as far past the place as the channel’s number.',
      (values) => `${showStore(values)}, by channel`,
    ),
    variable(
      { mm: 0xa7 },
      'unk_a7',
      'Shift Q',
      [
        byte('shift', 'The low four bits count. Bit 7 shifts right, and bit 6 keeps the sign.', {
          syntax: 'hex',
        }),
      ],
      'Shifts the bits of Q.',
      shift,
    ),
    variable(
      { mm: 0xa0 },
      'unk_a0',
      'Read the effect’s state',
      [effectByte],
      `Sets Q to a byte of a sound effect’s state. ${IN_GAME}`,
      ([index]) => `Q = byte ${index} of the game’s effect state`,
    ),
    variable(
      { mm: 0xa1 },
      'unk_a1',
      'Read the effect’s state at P',
      [],
      `Sets Q to byte P of a sound effect’s state. ${IN_GAME}`,
      () => 'Q = byte P of the game’s effect state',
    ),
    variable(
      { mm: 0xa2 },
      'unk_a2',
      'Write the effect’s state',
      [effectByte],
      `Stores Q in a sound effect’s state. ${IN_GAME}`,
      ([index]) => `Set byte ${index} of the game’s effect state to Q`,
    ),
    variable(
      { mm: 0xa3 },
      'unk_a3',
      'Write the effect’s state at P',
      [],
      `Stores Q in byte P of a sound effect’s state. ${IN_GAME}`,
      () => 'Set byte P of the game’s effect state to Q',
    ),
    variable(
      { mm: 0xbe },
      'unk_be',
      'Ask the game',
      [byte('function', 'Which of the game’s functions.')],
      `Sets Q to what a function of the game returns. ${IN_GAME}`,
      ([number]) => `Q = the result of the game’s function ${number}`,
    ),
    other(
      { zelda: 0x10 },
      'ldsample',
      'Load a sample',
      [
        {
          ...port(),
          range: undefined,
          doc: 'The port that says when it is done. 8 more means effect P, not instrument Q.',
        },
      ],
      'Has the game load a sample. The port is -1 until it is there, which here is for good.',
      ([number]) =>
        `Load the sample of ${number < 8 ? 'instrument Q' : 'effect P'}, reporting to port ${number & 7}`,
    ),
    other(
      { zelda: 0xd5 },
      'unk_d5',
      'Unused command',
      [byte('value', 'Ignored.')],
      'The driver reads its operand and does nothing.',
      () => 'Does nothing',
    ),
    other(
      0xd6,
      'unk_d6',
      'Unused command',
      [byte('value', 'Ignored.')],
      'The driver reads its operand and does nothing.',
      () => 'Does nothing',
    ),
  ];
}

export function channelControlCommands(game: Game): Definition[] {
  return [...scriptStarts(game), ...tableCommands(), ...registerCommands()];
}
