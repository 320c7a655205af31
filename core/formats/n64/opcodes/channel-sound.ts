// A channel's commands that shape its sound.
import { decimal } from '../../../base/numbers';
import { showGain, showSemitones } from '../../../kit/listing/music-terms';
import type { Operand } from '../../../model/opcode';
import { type Game, updateSeconds } from '../layout/games';
import { bendSemitones, fineBendSemitones, scaleSemitones, VIBRATO_CYCLE, vibratoPeak } from '../layout/laws';
import { type Definition, definer } from './define';
import {
  address,
  byte,
  instrument,
  MUTE_FLAGS,
  PAN,
  releaseRate,
  SEMITONES,
  showInstrument,
  showUpdates,
  signedByte,
  volume,
  word,
} from './operands';

const sound = definer('instrument');
const mix = definer('mix');
const pitch = definer('pitch');
const other = definer('other');

export const NOT_RENDERED = 'Playback here leaves this out.';
const ONE_BEND = 'It replaces the channel’s last bend of any kind.';
const percent = (share: number): string => `${Math.round(100 * share)}%`;

const FONT = byte('bank', 'Its place in the song’s list of banks, counted from the end.');
const PAN_WEIGHT = byte('weight', '128 leaves only the channel’s pan, and 0 only the layer’s or the drum’s.');
const REVERB = byte('level', '127 is the most.', {
  show: (level) => (level === 0 ? 'none' : percent(level / 127)),
});
const PRIORITY = byte(
  'priority',
  'The low four bits are for held notes and the high four for released ones. 0 keeps the old value.',
  { syntax: 'hex' },
);
const REVERB_UNIT = byte('unit', 'Which of the game’s reverbs.');
const showPriority = ([priority]: readonly number[]): string =>
  `When voices run out, notes rank ${priority & 15} of 15`;

export const FINE_BEND = signedByte('bend', '127 is two semitones up.', {
  show: (bend) => showSemitones(fineBendSemitones(bend)),
});

function instrumentCommands(game: Game): Definition[] {
  const chosen = instrument(
    game,
    `Its number in the bank. ${game.isZelda ? '126 is the sound effects, ' : ''}127 is the drums, and from 128 on come built-in waves.`,
  );
  const rate = releaseRate(game);
  return [
    sound(
      0xc1,
      'instr',
      'Instrument',
      [chosen],
      'Chooses the channel’s instrument, with its envelope and release. Until then its notes are silent.',
      ([number], context) => showInstrument(game, number, context),
    ),
    sound(
      0xc6,
      'font',
      'Bank',
      [FONT],
      'Changes to another of the song’s banks. The list of them is in the game, so playback here keeps the one bank.',
      ([bank]) =>
        bank === 0 ? 'Use the song’s main bank' : `Use the song’s bank ${bank}, which only the game knows`,
    ),
    sound(
      { zelda: 0xeb },
      'fontinstr',
      'Bank and instrument',
      [FONT, chosen],
      'Does "font", then "instr".',
      ([, number], context) => showInstrument(game, number, context),
    ),
    sound(
      0xda,
      'env',
      'Envelope',
      [address('envelope', 'Its points.')],
      'Replaces the instrument’s envelope, until the next "instr".',
      () => 'Shape later notes with that envelope',
    ),
    sound(
      0xd9,
      'releaserate',
      'Release',
      [rate],
      'Sets how quickly released notes fade, until the next "instr".',
      ([value], context) =>
        value === 0
          ? 'Released notes never fade'
          : `Released notes fade in ${rate.show?.(value, context) ?? ''}`,
    ),
    sound(
      0xd2,
      'sustain',
      'Sustain',
      [byte('level', 'In 256ths of the level at the release. 0 turns it off.')],
      'Makes a released note linger at a lower level before it fades.',
      ([level]) =>
        level === 0 ? 'Released notes do not linger' : `Released notes linger at ${percent(level / 256)}`,
    ),
    sound(
      { zelda: 0xe6 },
      'samplebook',
      'Codebook',
      [byte('variant', '0 is the sample’s own.')],
      `Decodes samples with another codebook, which distorts them. ${NOT_RENDERED}`,
      ([variant]) => (variant === 0 ? 'Decode samples as usual' : 'Distort the samples'),
    ),
    sound(
      { mm: 0xbd },
      'samplestart',
      'Sample start',
      [word('position', 'Where to start.', { unit: 'samples' })],
      `Starts later notes part of the way into their sample. ${NOT_RENDERED}`,
      ([position]) => `Skip the first ${position} samples of each note`,
    ),
  ];
}

function mixCommands(game: Game): Definition[] {
  const amount = byte('amount', 'The most that it changes by.', { unit: '%' });
  return [
    mix(
      0xdf,
      'vol',
      'Volume',
      [volume(game)],
      `Sets the channel’s volume. The level goes with ${game.isZelda ? 'its square' : 'it in proportion'}.`,
    ),
    mix(
      0xe0,
      'volexp',
      'Expression',
      [volume(game, 128)],
      'Sets a second volume, which multiplies the first.',
    ),
    mix(0xdd, 'pan', 'Pan', [PAN], 'Places the channel between the speakers.'),
    mix(
      0xdc,
      'panweight',
      'Pan weight',
      [PAN_WEIGHT],
      'Mixes the channel’s pan with that of each layer or drum.',
      ([weight]) => `Pan is ${percent(weight / 128)} the channel’s, the rest each note’s`,
    ),
    mix(
      0xd4,
      'reverb',
      'Reverb',
      [REVERB],
      `Sets how much of the channel goes to the reverb. ${NOT_RENDERED}`,
    ),
    mix(
      { zelda: 0xe5 },
      'reverbidx',
      'Reverb unit',
      [REVERB_UNIT],
      `Chooses the reverb that the channel feeds. ${NOT_RENDERED}`,
      ([unit]) => `Feed the game’s reverb ${unit}`,
    ),
    mix(
      { zelda: 0xed },
      'gain',
      'Gain',
      [
        byte('gain', 'In sixteenths. Below 16 it does nothing.', {
          show: (gain) => showGain(Math.max(1, gain / 16)),
        }),
      ],
      'Amplifies the channel’s samples.',
    ),
    mix(
      0xd0,
      'effects',
      'Stereo effects',
      [byte('flags', 'Headphone and phase flags.', { syntax: 'hex' })],
      `Turns on tricks that widen the stereo image. ${NOT_RENDERED}`,
      ([flags]) => (flags === 0 ? 'Plain stereo' : 'Widen the stereo image'),
    ),
    mix(
      { mm: 0xa4 },
      'unk_a4',
      'Surround',
      [byte('index', 'The place in the surround field.')],
      `Places the channel in surround sound. ${NOT_RENDERED}`,
      ([index]) => `Take place ${index} in surround sound`,
    ),
    mix(
      { zelda: 0xb0 },
      'ldfilter',
      'Use a filter',
      [address('filter', 'Eight coefficients.')],
      `Passes the channel through a filter. ${NOT_RENDERED}`,
      () => 'Filter the channel with those coefficients',
    ),
    mix(
      { zelda: 0xb1 },
      'freefilter',
      'No filter',
      [],
      'Takes the filter off the channel.',
      () => 'Stop filtering the channel',
    ),
    mix(
      { zelda: 0xb3 },
      'filter',
      'Filter preset',
      [
        byte('cutoffs', 'A low-pass preset in the high four bits, and a high-pass one in the low four.', {
          syntax: 'hex',
        }),
      ],
      `Overwrites the coefficients that "ldfilter" chose. ${NOT_RENDERED}`,
      ([cutoffs]) => `Low-pass preset ${cutoffs >> 4}, high-pass preset ${cutoffs & 15}`,
    ),
    mix(
      { zelda: 0xbb },
      'combfilter',
      'Comb filter',
      [byte('size', 'The length of its delay.'), word('gain', 'The level of the delayed sound.')],
      `Adds a slightly delayed copy of each note. ${NOT_RENDERED}`,
      ([size, gain]) => (size && gain ? 'Add a delayed copy of each note' : 'Add no delayed copy'),
    ),
    mix(
      { zelda: 0xb9 },
      'randvel',
      'Random velocity',
      [amount],
      'Varies the loudness of each note.',
      ([most]) => `Vary each note’s loudness by up to ${most}%`,
    ),
    other(
      { zelda: 0xba },
      'randgate',
      'Random gate',
      [amount],
      'Varies the silence at the end of each note.',
      ([most]) => (most === 0 ? 'Keep each note’s gate exact' : 'Vary each note’s gate'),
      'By a fault in the driver, the amount is that of "randvel".',
    ),
  ];
}

function pitchCommands(game: Game): Definition[] {
  const rate = (name: string): Operand =>
    byte(name, '64 at first.', {
      show: (value) => `${decimal(value / VIBRATO_CYCLE / updateSeconds(game), 1)} Hz`,
    });
  const depth = (name: string): Operand =>
    byte(name, '0 is none.', {
      show: (value) => (value === 0 ? 'none' : `±${Math.round(100 * vibratoPeak(game, value))} cents`),
    });
  const time = byte('time', 'In steps of 16 updates.', { show: (steps) => showUpdates(game, 16 * steps) });
  return [
    pitch(
      0xdb,
      'transpose',
      'Transpose the channel',
      [SEMITONES],
      'Moves the channel’s later notes. On the drums it chooses other drums.',
    ),
    pitch(
      0xd3,
      'bend',
      'Bend',
      [signedByte('bend', '127 is an octave up.', { show: (bend) => showSemitones(bendSemitones(bend)) })],
      `Bends the channel by up to an octave. ${ONE_BEND}`,
    ),
    pitch(
      { zelda: 0xee },
      'bendfine',
      'Fine bend',
      [FINE_BEND],
      `Bends the channel by up to two semitones. ${ONE_BEND}`,
    ),
    pitch(
      0xde,
      'freqscale',
      'Frequency scale',
      [
        word('scale', '32768 leaves the pitch alone.', {
          show: (scale) => showSemitones(scaleSemitones(scale)),
        }),
      ],
      `Multiplies the channel’s frequencies. ${ONE_BEND}`,
    ),
    pitch(
      0xd8,
      'vibdepth',
      'Vibrato depth',
      [depth('depth')],
      'Sets how far the pitch swings. Vibrato starts afresh with each note.',
    ),
    pitch(0xd7, 'vibfreq', 'Vibrato rate', [rate('rate')], 'Sets how quickly the pitch swings.'),
    pitch(0xe3, 'vibdelay', 'Vibrato delay', [time], 'Keeps the start of each note free of vibrato.'),
    pitch(
      0xe2,
      'vibdepthgrad',
      'Vibrato depth from, to, over',
      [depth('from'), depth('to'), time],
      'Makes the vibrato deepen or fade during each note.',
    ),
    pitch(
      0xe1,
      'vibfreqgrad',
      'Vibrato rate from, to, over',
      [rate('from'), rate('to'), time],
      'Makes the vibrato speed up or slow down during each note.',
    ),
    pitch(
      { zelda: 0xec },
      'vibreset',
      'Reset effects',
      [],
      'Clears the vibrato, bend, filters, gain, sustain and random variation.',
      () => 'Clear vibrato, bend and the other effects',
    ),
  ];
}

export function channelSoundCommands(game: Game): Definition[] {
  const ranks = 'Sets which notes give way when voices run out.';
  const parameters = [
    MUTE_FLAGS,
    byte('policy', 'As for "notealloc".'),
    PRIORITY,
    SEMITONES,
    PAN,
    PAN_WEIGHT,
    REVERB,
    REVERB_UNIT,
  ];
  return [
    ...instrumentCommands(game),
    ...mixCommands(game),
    ...pitchCommands(game),
    other({ zelda: 0xe9 }, 'notepri', 'Priority', [PRIORITY], ranks, showPriority),
    other(
      { sm64: 0x60 },
      'setnotepriority',
      'Priority',
      [{ name: 'priority', count: 16, doc: '3 at first.' }],
      ranks,
      showPriority,
    ),
    other(
      { sm64: 0xe9 },
      'notepri',
      'Priority, in the European game',
      [PRIORITY],
      ranks,
      showPriority,
      'The American and Japanese games skip this byte, and run the operand as a command.',
    ),
    other(
      { zelda: 0xe8 },
      'params',
      'Eight settings',
      parameters,
      'Does "mutebhv", "notealloc", "notepri", "transpose", "pan", "panweight", "reverb" and "reverbidx" at once.',
      (values, context) =>
        `Set up: ${[3, 4].map((at) => parameters[at].show?.(values[at], context)).join(', ')}, and six more`,
    ),
    other(
      { zelda: 0xe7 },
      'ldparams',
      'Eight settings from an array',
      [address('array', 'The operands of "params".')],
      'Does "params" with eight bytes from elsewhere in the song.',
      () => 'Take pan, transposition and six more settings from there',
    ),
  ];
}
