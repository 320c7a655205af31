// Commands that more than one level has.
import { hex, plural } from '../../../base/numbers';
import { S8 } from '../../../kit/listing/codecs';
import { showDuration, showJump } from '../../../kit/listing/music-terms';
import type { Game } from '../layout/games';
import { type Definition, definer, type Level } from './define';
import { address, byte, distance, MUTE_FLAGS, port, showTimes, signedByte, ticks, word } from './operands';

const flow = definer('flow');
const wait = definer('wait');
const variable = definer('variable');
const other = definer('other');

const TARGET = address('target', 'Where to go on.');
const NEAR_TARGET = distance('target', S8);
const Q_IS = 'Q is the script’s one register, a signed byte.';
const ENDS = { sequence: 'End the song', channel: 'End the channel and its layers', layer: 'End the layer' };
/** All that a layer of Super Mario 64 understands of these. */
const SM64_LAYER_FLOW = ['end', 'call', 'jump', 'loop', 'loopend'];

const explainJump: Definition['explain'] = (_values, context) => showJump(context);

function waits(game: Game, level: Level): Definition[] {
  const endsLayer = 'In a layer it ends the layer instead. A layer rests with "ldelay".';
  return [
    wait(0xfe, 'delay1', 'Wait one tick', [], `Waits one tick. ${endsLayer}`, () =>
      level === 'layer' ? 'End the layer, which cannot wait this way' : 'Wait 1 tick',
    ),
    wait(
      0xfd,
      'delay',
      'Wait',
      [ticks('ticks', 'How long.')],
      `Holds up this script, while those that it has started play on. ${game.isZelda ? endsLayer : ''}`.trim(),
      ([count], context) => {
        if (count === 0) return game.isZelda ? 'No wait' : 'Wait 1 tick';
        return level === 'layer'
          ? 'End the layer, which cannot wait this way'
          : `Wait: ${showDuration(count, context)}`;
      },
    ),
  ];
}

function branches(): Definition[] {
  const branch = (code: Definition['code'], mnemonic: string, test: string, target = TARGET): Definition =>
    flow(
      code,
      mnemonic,
      `Jump if Q ${test}`,
      [target],
      `Goes to the target if Q ${test}. ${Q_IS} In a layer it is 0.`,
      (_values, context) => `${showJump(context)} if Q ${test}`,
    );
  return [
    branch(0xfa, 'beqz', 'is 0'),
    branch(0xf9, 'bltz', 'is negative'),
    branch(0xf5, 'bgez', 'is 0 or more'),
    branch({ zelda: 0xf3 }, 'rbeqz', 'is 0', NEAR_TARGET),
    branch({ zelda: 0xf2 }, 'rbltz', 'is negative', NEAR_TARGET),
  ];
}

export function flowCommands(game: Game, level: Level): Definition[] {
  const all = [
    flow(
      0xff,
      'end',
      'Return or end',
      [],
      'Returns from a call. With no call open it ends the script, and with it every script that it has started.',
      // The decoder gives an "end" that a call reaches an effective value.
      ({ length }) => (length > 0 ? 'Return to the caller' : ENDS[level]),
    ),
    ...waits(game, level),
    flow(
      0xfc,
      'call',
      'Call',
      [address('target', 'The passage to run.')],
      'Runs a passage up to its "end", then goes on below. Calls and loops together can be four deep.',
    ),
    flow(
      0xfb,
      'jump',
      'Jump',
      [TARGET],
      'Goes on at the target. A song loops by a jump back in its sequence script.',
      explainJump,
    ),
    flow(
      { zelda: 0xf4 },
      'rjump',
      'Near jump',
      [NEAR_TARGET],
      'Goes on at a target within about 128 bytes.',
      explainJump,
    ),
    ...branches(),
    flow(
      0xf8,
      'loop',
      'Start a loop',
      [byte('count', 'How often the body plays. 0 means 256.', { show: showTimes })],
      'Plays the commands up to "loopend" several times. Calls and loops together can be four deep.',
      ([count]) => `Play up to "loopend" ${showTimes(count)}`,
    ),
    flow(
      0xf7,
      'loopend',
      'End a loop',
      [],
      'Goes back to just after "loop" until the count is used up. With nothing open it does nothing.',
      () => 'Repeat until the count is used up',
    ),
    flow(
      level === 'sequence' ? { zelda: 0xf6 } : 0xf6,
      'break',
      'Leave a loop or call',
      [],
      'Forgets the innermost loop or call, and goes on below.',
      () => 'Forget the innermost loop or call',
    ),
  ];
  return game.isZelda || level !== 'layer'
    ? all
    : all.filter(({ mnemonic }) => SM64_LAYER_FLOW.includes(mnemonic));
}

export const STORE_OPERANDS = [
  byte('addend', 'Added to Q before it is stored.'),
  address('place', 'The byte to overwrite, usually an operand.'),
];

export const showStore = ([addend]: readonly number[]): string =>
  `Overwrite that byte with Q${addend === 0 ? '' : ` + ${addend}`}`;

/** What the sequence and its channels can both do. */
export function scriptCommands(game: Game, level: Exclude<Level, 'layer'>): Definition[] {
  const isSequence = level === 'sequence';
  const portName = (number: number): string =>
    isSequence && !game.isZelda ? 'the variation' : `port ${number}`;
  const ports =
    isSequence && !game.isZelda
      ? 'The sequence has one port, the variation: 0, or -128 when the game asks for the song’s other version.'
      : 'Ports are how the game talks to a script. Each is -1 until something writes it.';
  const cleared = game.isZelda
    ? ' Reading port 0 or 1 clears it.'
    : isSequence
      ? ''
      : ' Reading ports 0-3 clears them.';
  const value = game.isZelda || !isSequence ? signedByte : byte;
  return [
    variable(0xcc, 'ldi', 'Set Q', [value('value', 'The new Q.')], `Sets Q. ${Q_IS}`, ([q]) => `Q = ${q}`),
    variable(
      0xc8,
      'sub',
      'Subtract from Q',
      [byte('value', 'What to take away.')],
      'Subtracts from Q, as a comparison does before a branch.',
      ([q]) => `Q = Q - ${q}`,
    ),
    variable(
      0xc9,
      'and',
      'Mask Q',
      [byte('mask', 'The bits to keep.', { syntax: 'hex' })],
      'Clears the bits of Q that the mask lacks.',
      ([mask]) => `Q = Q & 0x${hex(mask, 2)}`,
    ),
    variable(
      isSequence ? 0x80 : { zelda: 0x60, sm64: 0x80 },
      'ldio',
      'Read a port',
      [port()],
      `Copies a port to Q. ${ports}${cleared}`,
      ([number]) =>
        number < 8 || (isSequence && !game.isZelda)
          ? `Q = ${portName(number)}`
          : 'Q = junk, from past the last port',
    ),
    variable(
      0x70,
      'stio',
      'Write a port',
      [port(game.isZelda && !isSequence ? 8 : 16)],
      `Copies Q to a port. ${ports}`,
      ([number]) => `Set ${portName(number)} to Q`,
    ),
    variable(
      0x50,
      'subio',
      'Subtract a port',
      [port()],
      `Subtracts a port from Q. ${ports}`,
      ([number]) => `Q = Q - ${portName(number)}`,
    ),
    variable(
      { zelda: isSequence ? 0xce : 0xb8 },
      'rand',
      'Random Q',
      [byte('limit', 'The number is below this. 0 means 256.')],
      'Sets Q to a random number.',
      ([limit]) => `Q = a random number from 0 to ${(limit || 256) - 1}`,
      'The console’s numbers cannot be foretold. Here each is 0 unless a seed is set.',
    ),
    variable(
      isSequence ? { zelda: 0xc7 } : 0xc7,
      'stseq',
      'Write into the song',
      STORE_OPERANDS,
      'Overwrites one of the song’s own bytes while it plays. The list shows the byte as the file has it.',
      showStore,
    ),
    other(
      isSequence ? 0xd3 : 0xca,
      'mutebhv',
      'Behaviour when muted',
      [MUTE_FLAGS],
      'Says what happens while the game mutes the song, as the pause menu does.',
      ([flags], context) => `While the game is paused, ${MUTE_FLAGS.show?.(flags, context) ?? ''}`,
    ),
    other(
      isSequence ? 0xd0 : 0xd1,
      'notealloc',
      'Voice policy',
      [byte('flags', 'The pools to take voices from.', { syntax: 'hex' })],
      'Chooses where new notes look for a voice. Playback here has one pool.',
      () => 'Choose the pools that voices come from',
    ),
    other(
      { zelda: 0xf1, sm64: 0xf2 },
      'allocnotelist',
      'Reserve voices',
      [byte('voices', 'How many.')],
      'Keeps voices for this script, so that sound effects cannot take them.',
      ([count]) => `Keep ${plural(count, 'voice')} for this ${level}`,
    ),
    other(
      { zelda: 0xf0, sm64: 0xf1 },
      'freenotelist',
      'Return voices',
      [],
      'Gives back the voices that "allocnotelist" kept.',
      () => 'Give back the reserved voices',
    ),
    other(
      { zelda: 0xef },
      'unk_ef',
      'Unused command',
      [word('first', 'Ignored.'), byte('second', 'Ignored.')],
      'The driver reads its operands and does nothing.',
      () => 'Does nothing',
    ),
  ];
}
