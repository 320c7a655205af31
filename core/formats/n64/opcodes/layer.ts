import { u8At } from '../../../base/bytes';
import { U16BE } from '../../../kit/listing/codecs';
import { noteName, showDuration, showSeconds } from '../../../kit/listing/music-terms';
import { InputError } from '../../../model/diagnostic';
import type { Codec, Opcode, Operand, ValueContext } from '../../../model/opcode';
import { DRUM_KIT, type Game, isUnpitchedInstrument, PITCH_TO_KEY } from '../layout/games';
import { ENVELOPE_RATE } from '../layout/laws';
import { SoundMap } from '../layout/sounds';
import { FINE_BEND, NOT_RENDERED } from './channel-sound';
import { type Definition, definer, type LowBits } from './define';
import {
  address,
  byte,
  COMPACT,
  instrument,
  PAN,
  releaseRate,
  SEMITONES,
  showInstrument,
  ticks,
  word,
} from './operands';

const note = definer('note');
const wait = definer('wait');
const sound = definer('instrument');
const mix = definer('mix');
const pitch = definer('pitch');
const other = definer('other');

/** The layer's `instr` operand that goes back to the channel's instrument. */
export const CHANNELS_INSTRUMENT = 0xff;
/** The bit of a portamento's mode that makes its time a share of the note. */
export const TIME_IS_SHARE = 0x80;

const showPitch = (value: number): string => noteName(value + PITCH_TO_KEY);
const showGate = (gate: number): string => `held for ${Math.round(100 - gate / 2.56)}%`;

const KEY = { syntax: 'key', keyOffset: PITCH_TO_KEY, show: showPitch } as const;
const PITCH: LowBits = {
  name: 'pitch',
  count: 64,
  ...KEY,
  doc: '39 is middle C, before any transposition. On the drums it is the drum’s number.',
};
const DELAY = ticks('delay', 'The wait before the next command.');
const LONG_DELAY: Operand = {
  ...DELAY,
  codec: { ...COMPACT, label: 'u16 BE + 0x8000', write: (value) => U16BE.write(value + 0x8000) },
  doc: 'The wait before the next command, always in two bytes.',
};
const VELOCITY = byte('velocity', 'The level goes with its square.', { range: [0, 127] });
const GATE = byte('gate', 'The silent share at the end of the note, in 256ths.', { show: showGate });

/**
 * What a note row is explained by. The decoder gives all of these as its effective values, with -1 for what it cannot
 * tell. Text gives only those that the form stores.
 */
export const NOTE_VALUES = ['pitch', 'delay', 'velocity', 'gate', 'instrument'] as const;

function soundName(game: Game, played: number, instrumentNumber: number, { settings }: ValueContext): string {
  if (instrumentNumber < 0) return showPitch(played);
  const sounds = new SoundMap(game, settings.bank);
  const named = sounds.isGuess ? undefined : sounds.soundOf(instrumentNumber, played);
  if (named?.drumKey !== undefined) return named.name;
  if (!isUnpitchedInstrument(game, instrumentNumber)) return showPitch(played);
  if (named) return `${named.name} ${noteName(played + PITCH_TO_KEY + named.shift)}`;
  return `${instrumentNumber === DRUM_KIT ? 'Drum' : 'Effect'} ${played}`;
}

function noteForm(
  game: Game,
  code: Definition['code'],
  mnemonic: string,
  title: string,
  rest: Operand[],
  doc: string,
): Definition {
  const names = [PITCH, ...rest].map(({ name }) => name);
  const explain = (values: readonly number[], context: ValueContext): string => {
    const [played, delay, velocity, gate, instrumentNumber] =
      values.length === NOTE_VALUES.length
        ? values
        : NOTE_VALUES.map((name) => values[names.indexOf(name)] ?? -1);
    return [
      soundName(game, played, instrumentNumber, context),
      ...(delay >= 0 ? [showDuration(delay, context)] : []),
      ...(velocity >= 0 ? [`velocity ${velocity}`] : []),
      ...(gate > 0 ? [showGate(gate)] : []),
    ].join(', ');
  };
  return note(code, mnemonic, title, [PITCH, ...rest], doc, explain);
}

const LARGE = 'This form is read after the channel’s "noshort".';
const SHORT = 'This form is read until the channel’s "noshort". It has the layer’s velocity and gate.';
const showRest: Opcode['explain'] = ([count], context) => `Rest: ${showDuration(count, context)}`;

export function largeNotes(game: Game): Definition[] {
  return [
    noteForm(
      game,
      0x00,
      'notedvg',
      'Note',
      [DELAY, VELOCITY, GATE],
      `Plays a note and waits. The gate lets go of it early. ${LARGE}`,
    ),
    noteForm(
      game,
      0x40,
      'notedv',
      'Note at full length',
      [DELAY, VELOCITY],
      `Plays a note for the whole of its delay. ${LARGE}`,
    ),
    noteForm(
      game,
      0x80,
      'notevg',
      'Note with the last delay',
      [VELOCITY, GATE],
      `Plays a note, and waits as long as the last note that gave a delay. ${LARGE}`,
    ),
  ];
}

export function shortNotes(game: Game): Definition[] {
  return [
    noteForm(game, 0x00, 'shortdvg', 'Short note', [DELAY], `Plays a note and waits. ${SHORT}`),
    noteForm(
      game,
      0x40,
      'shortdv',
      'Short note with the default delay',
      [],
      `Plays a note, and waits as "shortdelay" said. ${SHORT}`,
    ),
    noteForm(
      game,
      0x80,
      'shortvg',
      'Short note with the last delay',
      [],
      `Plays a note, and waits as long as the last note that gave a delay. ${SHORT}`,
    ),
  ];
}

/** The forms that have names of their own for a small delay in two bytes. */
export function longForms(game: Game): Definition[] {
  return [
    noteForm(
      game,
      0x40,
      'noteldv',
      'Note at full length, stored long',
      [LONG_DELAY, VELOCITY],
      'The same as "notedv", with its delay always in two bytes.',
    ),
    wait(
      0xc0,
      'lldelay',
      'Rest, stored long',
      [LONG_DELAY],
      'The same as "ldelay", always in two bytes.',
      showRest,
    ),
  ];
}

/** Marks a time that the mode, two bytes before it, makes a plain byte. */
const PLAIN_BYTE = 0x10000;
const isShare = (bytes: Uint8Array, at: number): boolean => u8At(bytes, at - 2) >= TIME_IS_SHARE;
const GLIDE_TIME: Codec = {
  ...COMPACT,
  label: `u8 if the mode has bit 7, else ${COMPACT.label}`,
  sizeAt: (bytes, at) => (isShare(bytes, at) ? 1 : COMPACT.sizeAt(bytes, at)),
  read: (bytes, at) => (isShare(bytes, at) ? PLAIN_BYTE + u8At(bytes, at) : COMPACT.read(bytes, at)),
  write: (value, width) => (value >= PLAIN_BYTE ? [value - PLAIN_BYTE] : COMPACT.write(value, width)),
};

function showGlide([mode, from, time]: readonly number[]): string {
  const name = showPitch(from);
  const what = [
    `The next note glides from ${name}`,
    `The next note glides to ${name}`,
    `Notes glide from ${name}`,
    `Notes glide to ${name}`,
    `Notes glide one to the next, from ${name}`,
  ];
  const length =
    mode >= TIME_IS_SHARE ? `${Math.round(time / 2.56)}% of the note` : showSeconds(time / ENVELOPE_RATE);
  const kind = mode % TIME_IS_SHARE;
  return kind >= 1 && kind <= what.length
    ? `${what[kind - 1]} in ${length}`
    : 'Notes do not glide in this mode';
}

const PORTAMENTO: Definition = {
  ...pitch(
    0xc7,
    'portamento',
    'Portamento',
    [
      byte(
        'mode',
        '1 glides the next note from the pitch, and 2 to it. 3 and 4 do so for every note. 5 glides from each note to the next. Add 0x80 to time it by the note.',
        { syntax: 'hex' },
      ),
      byte('pitch', 'The other end of the glide. It is transposed as a note is.', KEY),
      {
        name: 'time',
        codec: GLIDE_TIME,
        doc: 'In 240ths of a second, or with 0x80 in 256ths of the note’s delay.',
      },
    ],
    'Makes notes glide in pitch.',
    showGlide,
  ),
  bits: {
    unpack: ([mode, from, time]) => [mode, from, time % PLAIN_BYTE],
    pack([mode, from, time]) {
      if (mode < TIME_IS_SHARE) return [mode, from, time];
      if (time > 0xff) throw new InputError(`${time} does not fit: in this mode the time must be 0 to 255.`);
      return [mode, from, PLAIN_BYTE + time];
    },
  },
};

export function layerCommands(game: Game): Definition[] {
  const entry: LowBits = { name: 'entry', count: 16, doc: 'Its place in the table.' };
  const rate = releaseRate(game);
  const chosen = instrument(
    game,
    game.isZelda
      ? 'As for a channel. 255 goes back to the channel’s.'
      : '0 to 126. It counts only while the channel has an instrument other than the drums.',
  );
  return [
    wait(0xc0, 'ldelay', 'Rest', [DELAY], 'Releases the layer’s note and waits.', showRest),
    pitch(
      0xc2,
      'transpose',
      'Transpose the layer',
      [{ ...SEMITONES, storable: [-128, 255] }],
      'Moves the layer’s later notes. A note holds only 64 pitches, so this is how the others are reached.',
    ),
    sound(
      0xc6,
      'instr',
      'Layer’s instrument',
      [chosen],
      'Gives the layer an instrument other than its channel’s.',
      ([number], context) =>
        number === CHANNELS_INSTRUMENT && game.isZelda
          ? 'Back to the channel’s instrument'
          : showInstrument(game, number, context),
    ),
    mix(
      0xca,
      'notepan',
      'Layer’s pan',
      [PAN],
      'Places the layer. It counts as far as the channel’s "panweight" is below 128.',
    ),
    mix(
      0xc1,
      'shortvel',
      'Velocity of short notes',
      [VELOCITY],
      'Sets the velocity of later short notes.',
      ([velocity]) => `Short notes have velocity ${velocity}`,
    ),
    mix(
      0xd0,
      'ldshortvel',
      'Velocity by table',
      [entry],
      'Sets the velocity of later short notes from the song’s table of 16.',
      ([index]) => `Short notes have velocity ${index} of the table`,
    ),
    other(
      0xc9,
      'shortgate',
      'Gate of short notes',
      [GATE],
      'Sets the gate of later short notes, which is 128 at first.',
      ([gate]) => `Short notes are ${showGate(gate)}`,
    ),
    other(
      0xe0,
      'ldshortgate',
      'Gate by table',
      [entry],
      'Sets the gate of later short notes from the song’s table of 16.',
      ([index]) => `Short notes have gate ${index} of the table`,
    ),
    other(0xc3, 'shortdelay', 'Default delay', [DELAY], 'Sets the delay of "shortdv" notes.'),
    pitch(
      0xc4,
      'legato',
      'Legato',
      [],
      'Lets a note that is still held move to the next pitch without starting again.',
      () => 'Join later notes without a new attack',
    ),
    pitch(
      0xc5,
      'nolegato',
      'No legato',
      [],
      'Makes each note start afresh.',
      () => 'Attack each note afresh',
    ),
    PORTAMENTO,
    pitch(
      0xc8,
      'noportamento',
      'No portamento',
      [],
      'Turns "portamento" off.',
      () => 'Notes no longer glide',
    ),
    pitch(
      { zelda: 0xce },
      'bendfine',
      'Layer’s fine bend',
      [FINE_BEND],
      'Detunes the layer’s later notes by up to two semitones.',
    ),
    sound(
      { zelda: 0xcb },
      'env',
      'Layer’s envelope and release',
      [address('envelope', 'Its points.'), rate],
      'Gives the layer its own envelope and release. With a rate of 0 the channel’s count.',
    ),
    sound(
      { zelda: 0xcf },
      'releaserate',
      'Layer’s release',
      [rate],
      'Gives the layer its own release. With 0 the channel’s counts.',
    ),
    mix(
      { zelda: 0xcc },
      'nodrumpan',
      'Ignore drums’ pan',
      [],
      'Keeps the layer’s pan when it plays a drum, which would set its own.',
      () => 'Drums keep this layer’s pan',
    ),
    mix(
      { zelda: 0xcd },
      'stereo',
      'Stereo effects',
      [byte('flags', 'Phase flags.', { syntax: 'hex' })],
      `Inverts the layer’s phase on one side. ${NOT_RENDERED}`,
      ([flags]) => (flags === 0 ? 'Plain stereo' : 'Widen the stereo image'),
    ),
    other(
      { mm: 0xf0 },
      'unk_f0',
      'Leave the channel',
      [word('flags', 'The settings that the layer stops taking from its channel.', { syntax: 'hex' })],
      `Makes the layer ignore some of its channel’s settings. ${NOT_RENDERED}`,
      () => 'Ignore some of the channel’s settings',
    ),
    mix(
      { mm: 0xf1 },
      'surroundeffect',
      'Surround',
      [byte('index', 'The place in the surround field.')],
      `Places the layer in surround sound. ${NOT_RENDERED}`,
      ([index]) => `Take place ${index} in surround sound`,
    ),
  ];
}
