import { decimal, signed } from '../../../base/numbers';
import { S16BE } from '../../../kit/listing/codecs';
import { showGain, showSemitones } from '../../../kit/listing/music-terms';
import type { Operand } from '../../../model/opcode';
import { fastestTempo, type Game } from '../layout/games';
import { volumeGain } from '../layout/laws';
import { type Definition, definer } from './define';
import {
  address,
  byte,
  CHANNEL,
  CHANNEL_MASK,
  distance,
  port,
  SEMITONES,
  showChannels,
  showUpdates,
  signedByte,
  volume,
  word,
} from './operands';

const flow = definer('flow');
const mix = definer('mix');
const pitch = definer('pitch');
const tempo = definer('tempo');
const variable = definer('variable');
const other = definer('other');

const TABLE = address('table', 'Two bytes for each value of Q.');
const NEEDS_GAME = 'Only the game has what is loaded, so here the load never finishes.';

export function channelStart(
  code: Definition['code'],
  mnemonic: string,
  title: string,
  script: Operand,
): Definition {
  const doc =
    'Runs a channel’s script from this tick on. The channel drops its layers and keeps its settings.';
  const start = flow(
    code,
    mnemonic,
    title,
    [CHANNEL, script],
    doc,
    ([channel]) => `Start channel ${channel}`,
  );
  return { ...start, startsTrack: true };
}

function channelCommands(game: Game): Definition[] {
  return [
    other(
      0xd7,
      'initchan',
      'Prepare channels',
      [CHANNEL_MASK],
      game.isZelda
        ? 'Gives channels the song’s bank and its behaviour when muted.'
        : 'Ends and resets channels. A channel cannot be started before this.',
      ([mask]) => `Prepare ${showChannels(mask)}`,
    ),
    other(
      0xd6,
      'freechan',
      'Free channels',
      [CHANNEL_MASK],
      game.isZelda
        ? 'Does nothing in this game. In Super Mario 64 it ends channels.'
        : 'Ends channels. They need "initchan" before they can start again.',
      ([mask]) => (game.isZelda ? 'Does nothing in this game' : `End ${showChannels(mask)}`),
    ),
    channelStart(0x90, 'ldchan', 'Start a channel', address('script', 'Its channel script.')),
    channelStart({ zelda: 0xa0 }, 'rldchan', 'Start a channel, by distance', distance('script', S16BE)),
    flow(
      { zelda: 0x40 },
      'stopchan',
      'End a channel',
      [CHANNEL],
      'Ends a channel and releases its notes.',
      ([channel]) => `End channel ${channel}`,
    ),
    variable(
      0x00,
      'testchan',
      'Test a channel',
      [CHANNEL],
      'Sets Q to 0 while a channel runs, and to 1 once it has ended.',
      ([channel]) => `Q = 1 if channel ${channel} has ended, else 0`,
    ),
  ];
}

function mixCommands(game: Game): Definition[] {
  const scale = signedByte('scale', '127 is full level.', {
    show: (value) => showGain(volumeGain(game, value / 127)),
  });
  const fade = ([mode, updates]: readonly number[]): string => {
    const what = ['Later volumes glide', 'The next volume fades in', 'Fade out and end'].at(mode);
    return what ? `${what} over ${showUpdates(game, updates)}` : 'Does nothing in this mode';
  };
  return [
    mix(0xdb, 'vol', 'Song volume', [volume(game)], 'Sets the volume of every channel together.'),
    mix(
      { sm64: 0xda },
      'changevol',
      'Change the song volume',
      [signedByte('change', 'Added to the volume.', { show: (value) => signed(value) })],
      'Adds to the volume of the whole song.',
    ),
    mix(
      { zelda: 0xd9 },
      'volscale',
      'Second song volume',
      [scale],
      'Scales the whole song on top of "vol", without a fade.',
    ),
    mix(
      { zelda: 0xda },
      'volmode',
      'Fade',
      [
        byte(
          'mode',
          '0: every later "vol" glides. 1: the next "vol" rises from silence. 2: fade out, and end the song.',
          { range: [0, 2] },
        ),
        word('time', 'In updates, of which there are about 180 a second.'),
      ],
      'Makes the song’s volume move gradually.',
      fade,
    ),
    mix(
      0xd5,
      'mutescale',
      'Volume while paused',
      [scale],
      'Sets how far the volume drops while the game mutes the song.',
    ),
    mix(
      0xd4,
      'mute',
      'Mute',
      [],
      'Mutes the song as the pause menu does. "mutebhv" says what that means.',
      () => 'Behave as if the game were paused',
    ),
    mix(
      { mm: 0xc3 },
      'mutechan',
      'Mute channels by table',
      [TABLE],
      'Unless Q is -1, entry Q is the mask of the channels whose new notes are silent.',
      () => 'Silence the channels in mask Q of the table',
    ),
  ];
}

function timeAndPitchCommands(game: Game): Definition[] {
  const fastest = decimal(fastestTempo(game), 1);
  const change = signedByte('change', 'In beats a minute.');
  return [
    tempo(
      0xdd,
      'tempo',
      'Tempo',
      [byte('tempo', 'Quarter notes a minute.', { unit: 'BPM' })],
      `Sets the tempo, which starts at 120. The driver cannot go faster than ${fastest}.`,
      ([bpm]) =>
        bpm === 0
          ? 'All but stop: a tick a minute'
          : bpm > fastestTempo(game)
            ? `${fastest} BPM, the driver’s fastest`
            : `${bpm} BPM`,
    ),
    tempo(
      { zelda: 0xdc },
      'tempochg',
      'Tempo offset',
      [change],
      'Sets an offset to the tempo, in place of the last one.',
      ([bpm]) => `Play at the tempo ${signed(bpm)} BPM`,
    ),
    tempo(
      { sm64: 0xdc },
      'addtempo',
      'Change the tempo',
      [change],
      'Adds to the tempo.',
      ([bpm]) => `Change the tempo by ${signed(bpm)} BPM`,
    ),
    pitch(
      0xdf,
      'transpose',
      'Transpose the song',
      [SEMITONES],
      'Moves the later notes of every channel. Drums stay as they are.',
    ),
    pitch(
      0xde,
      'rtranspose',
      'Transpose further',
      [SEMITONES],
      'Adds to the song’s transposition.',
      ([by]) => `Move the song by another ${showSemitones(by)}`,
    ),
  ];
}

export function sequenceCommands(game: Game): Definition[] {
  return [
    ...channelCommands(game),
    ...mixCommands(game),
    ...timeAndPitchCommands(game),
    flow(
      { zelda: 0xcd },
      'dyncall',
      'Call by table',
      [TABLE],
      'Calls entry Q of a table, unless Q is -1 or three calls and loops are open.',
      () => 'Call entry Q of the table',
    ),
    flow(
      { mm: 0xc2 },
      'unk_c2',
      'Jump by table',
      [TABLE],
      'Goes to entry Q of a table, unless Q is -1.',
      () => 'Jump to entry Q of the table',
    ),
    flow(
      { zelda: 0xc6 },
      'stop',
      'Freeze',
      [],
      'Halts every script for good. Playback here ends.',
      () => 'Halt the whole song',
    ),
    flow(
      { zelda: 0xc4 },
      'runseq',
      'Start another song',
      [
        byte('player', 'Which of the game’s players. 255 is this one.'),
        byte('song', 'Its number in the game.'),
      ],
      'Starts another of the game’s sequences. On this player it replaces the song, so playback here ends.',
      ([player, song]) =>
        player === 0xff
          ? `Go on to the game’s song ${song}`
          : `Start the game’s song ${song} on player ${player}`,
    ),
    other(
      0xd2,
      'ldshortvelarr',
      'Velocity table',
      [address('table', '16 bytes.')],
      'Gives the table that "ldshortvel" reads.',
      () => 'Take the velocities of short notes from there',
    ),
    other(
      0xd1,
      'ldshortgatearr',
      'Gate table',
      [address('table', '16 bytes.')],
      'Gives the table that "ldshortgate" reads.',
      () => 'Take the gates of short notes from there',
    ),
    other(
      { zelda: 0x60 },
      'ldres',
      'Load a resource',
      [
        port(),
        byte('type', '0 is a sequence, 1 a bank and 2 a set of samples.'),
        byte('number', 'Its number in the game.'),
      ],
      'Has the game load something, and report to a port.',
      ([to, , number]) => `Load resource ${number}, reporting to port ${to}`,
      NEEDS_GAME,
    ),
    other(
      { zelda: 0xb0 },
      'ldseq',
      'Load a sequence',
      [port(), byte('song', 'Its number in the game.'), address('place', 'Where to put it.')],
      'Has the game load another sequence over part of this one, and report to a port.',
      ([to, song]) => `Load the game’s song ${song} there, reporting to port ${to}`,
      NEEDS_GAME,
    ),
    other(
      { zelda: 0xc5 },
      'scriptctr',
      'Set the counter',
      [word('value', 'Its new value.')],
      'Sets a counter that the game can read, to keep in step with the music.',
      ([value]) => `Tell the game that the song is at ${value}`,
    ),
  ];
}
