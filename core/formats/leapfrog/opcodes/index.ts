import { u8At } from '../../../base/bytes';
import { decimal, hex } from '../../../base/numbers';
import { inOpcode, U16BE, U8, unstored } from '../../../kit/listing/codecs';
import { indexByFirstByte, opcodeTable } from '../../../kit/listing/commands';
import { noteName, showSeconds, showSemitones } from '../../../kit/listing/music-terms';
import type { Patch } from '../../../model/instruments';
import { LIMITS } from '../../../model/limits';
import type { Command } from '../../../model/listing';
import type { Codec, Opcode, Operand, ValueContext } from '../../../model/opcode';
import { LEAPSTER, SLOT, TRACK, TRACK_COUNT } from '../layout/header-fields';
import { BANK } from '../layout/programs';
import { bendSemitones } from '../layout/settings';
import { gainFor, LOUDEST } from '../layout/volume';

export const FOR_EVER = 127;
export const DEFAULT_VOLUME = 100;
/** Loops open at once on a track. Our own bound: no real file is known to nest any. */
export const DEEPEST_LOOP = 16;
const CARTRIDGE_PREFIX = 0xc0;

/** One byte below 0x80, or two with the top bit set. Unlike in MIDI, the second byte has 8 bits. */
const DURATION_CODEC: Codec = {
  label: 'u8, or u16 BE + 0x8000',
  min: 0,
  max: 0x7fff,
  sizeAt: (bytes, at) => (u8At(bytes, at) < 0x80 ? 1 : 2),
  read: (bytes, at) => (u8At(bytes, at) < 0x80 ? u8At(bytes, at) : U16BE.read(bytes, at) - 0x8000),
  write: (value, width = 1) => (value < 0x80 && width < 2 ? [value] : U16BE.write(value + 0x8000)),
};

function showTime(ticks: number, { settings }: ValueContext): string {
  return ticks === 0 ? 'no time' : showSeconds((ticks * settings.tickMilliseconds) / 1000);
}

function showBend(bend: number, { settings }: ValueContext): string {
  const semitones = bendSemitones(bend, settings.bendRange);
  return semitones === 0 ? 'centre' : showSemitones(semitones);
}

function showPlays(count: number): string {
  return count === FOR_EVER ? 'for ever' : count < 2 ? 'once' : `${count} times`;
}

function showVolume(volume: number): string {
  return gainFor(volume) === LOUDEST
    ? 'full'
    : `${decimal(20 * Math.log10(gainFor(volume) / LOUDEST), 1)} dB`;
}

const duration = (doc: string): Operand => ({
  name: 'duration',
  codec: DURATION_CODEC,
  unit: 'ticks',
  doc: `${doc} A tick is 4 ms. From 128 up it takes two bytes; a smaller one may too, which text writes as 48:2.`,
  show: showTime,
});

const INSTRUMENT: Operand = { name: 'instrument', codec: U8, range: [0, 127], doc: 'Its number in the ROM.' };
const UNUSED: Operand = { name: 'value', codec: U8, syntax: 'hex', doc: 'No known meaning.' };
const LOOP_TARGET: Operand = {
  name: 'start',
  codec: unstored(0, LIMITS.sequenceBytes),
  syntax: 'address',
  optional: true,
  doc: 'A link to the matching "loop". Text can leave it out, and writing another label changes nothing.',
};

export const NOTE: Opcode = {
  mnemonic: 'note',
  title: 'Note',
  kind: 'note',
  layout: [
    { name: 'key', codec: inOpcode(0, 1, 127), syntax: 'key', doc: 'A MIDI key; 60 is C4.', show: noteName },
    duration('The wait before the next command.'),
  ],
  doc:
    "Ends the track's last note, starts this one at the current volume, and waits. " +
    'It sounds until the next note, rest or end of the track, so bends after it make it longer.',
  quirks: ['A new note is taken to clear the bend, which is unverified.'],
  explain: ([key, ticks], context) => `${noteName(key)}, ${showTime(ticks, context)}`,
};

export const REST: Opcode = {
  mnemonic: 'rest',
  title: 'Rest',
  kind: 'wait',
  layout: [0x00, duration('How long the track is silent.')],
  doc: "Ends the track's last note and waits. It is stored as a note of key 0.",
};

export const BEND: Opcode = {
  mnemonic: 'bend',
  title: 'Pitch bend',
  kind: 'pitch',
  layout: [
    0x8a,
    { name: 'bend', codec: U8, doc: '128 is the centre. It replaces the last bend.', show: showBend },
    duration('How long the bend is held.'),
  ],
  doc: 'Bends the sounding note and waits, so the note lasts longer by this duration. A slide is a run of these.',
  quirks: [
    'The range in semitones is not known for sure. The bendRange setting changes it.',
    '255 is played as the centre, as the newest converter has it. Nobody has said why.',
  ],
  explain: ([bend, ticks], context) => `Bend to ${showBend(bend, context)}, hold ${showTime(ticks, context)}`,
};

export const VOLUME: Opcode = {
  mnemonic: 'volume',
  title: 'Volume',
  kind: 'mix',
  layout: [
    0x88,
    {
      name: 'volume',
      codec: U8,
      range: [0, 127],
      doc: '127 is the loudest.',
      show: showVolume,
    },
  ],
  doc: 'Sets the level of the notes that follow, in steps of two. A note that is already sounding keeps its own.',
  quirks: [
    {
      text: 'This is no MIDI velocity: the whole range is about 13 dB. All volumes below 16 share one level, and even 0 is probably heard.',
      when: ({ volume }) => volume < 16,
    },
    `The volume before a track's first such command is unknown, and is taken as ${DEFAULT_VOLUME}.`,
  ],
};

export const PROGRAM: Opcode = {
  mnemonic: 'program',
  title: 'Built-in instrument',
  kind: 'instrument',
  layout: [0x89, { ...INSTRUMENT, storable: [0, 127] }],
  doc: "Picks an instrument from the console's own ROM for the notes that follow.",
  quirks: [
    'On the Leapster most keyboards, guitars, basses and winds have their General MIDI numbers, but 50 to 53 are ' +
      'plain waves, and 103, 119 to 121 and 123 to 126 are drum kits, on any track.',
    "The LeapPad's set is another, and is not known. It is played as General MIDI.",
  ],
  explain: ([program]) => `Built-in instrument ${program}`,
};

const CARTRIDGE_PROGRAM: Opcode = {
  mnemonic: 'cartprogram',
  title: 'Cartridge instrument',
  kind: 'instrument',
  layout: [0x89, CARTRIDGE_PREFIX, INSTRUMENT],
  doc: 'Picks an instrument from the cartridge for the notes that follow. SoundFonts and MIDI files have it in bank 1.',
  explain: ([program]) => `Cartridge instrument ${program}`,
};

export const ODD_PROGRAM: Opcode = {
  mnemonic: 'programfrom',
  title: 'Instrument from an unknown source',
  kind: 'instrument',
  layout: [
    0x89,
    { name: 'source', codec: U8, storable: [0x80, 0xff], syntax: 'hex', doc: 'Only C0 is known.' },
    INSTRUMENT,
  ],
  doc: 'An instrument change whose prefix is not the C0 of a cartridge. It is played as a cartridge instrument.',
  explain: ([source, program]) => `Instrument ${program} from source ${hex(source, 2)}`,
};

export const LOOP: Opcode = {
  mnemonic: 'loop',
  title: 'Loop start',
  kind: 'flow',
  layout: [
    0x8e,
    {
      name: 'count',
      codec: U8,
      range: [0, FOR_EVER],
      doc: 'Plays in all; 127 is for ever.',
      show: showPlays,
    },
  ],
  doc: 'Marks where the next "loopend" goes back to. Each track loops by itself, so unequal loops drift apart.',
  quirks: [
    'What counts below 127 do is unverified: here they give the number of plays, and 0 plays once. ' +
      'No real file is known to nest loops. Here they nest.',
  ],
  explain: ([count]) => `Play the loop ${showPlays(count)}`,
};

export const LOOP_END: Opcode = {
  mnemonic: 'loopend',
  title: 'Loop end',
  kind: 'flow',
  layout: [0x8f, 0x00, LOOP_TARGET],
  doc: "Goes back to just after the track's open loop start while plays remain, and otherwise carries on.",
};

export const ODD_LOOP_END: Opcode = {
  ...LOOP_END,
  mnemonic: 'loopendwith',
  layout: [0x8f, UNUSED, LOOP_TARGET],
  doc: 'A loop end whose second byte is not the usual 0. It is played like any other.',
};

const END: Opcode = {
  mnemonic: 'end',
  title: 'End of track',
  kind: 'flow',
  layout: [0xff, 0x00],
  doc: 'Ends the last note and the track. The song is over when every track has ended.',
  quirks: [
    'FF also occurs in operands. Extractors that only count it may cut a file short or leave extra bytes.',
  ],
};

const ODD_END: Opcode = {
  mnemonic: 'endwith',
  title: END.title,
  kind: 'flow',
  layout: [0xff, UNUSED],
  doc: 'An end of track whose second byte is not the usual 0. It is played like any other.',
};

const CUT_END: Opcode = {
  mnemonic: 'endcut',
  title: END.title,
  kind: 'flow',
  layout: [0xff],
  doc: 'An end of track that is the last byte of the file, because an extractor left off the 0 after it.',
};

function voiceHint(byte: number, mnemonic: string, title: string, doc: string): Opcode {
  const quirks = ['It only helps the driver share out its few voices, and changes nothing in playback here.'];
  return { mnemonic, title, kind: 'other', layout: [byte], doc, quirks };
}

export const PITCHED = voiceHint(
  0x81,
  'pitched',
  'Pitch shifting needed',
  'Asks for one of the voices that can play a sample at any pitch.',
);
export const UNPITCHED = voiceHint(
  0x82,
  'unpitched',
  'Pitch shifting not needed',
  'Lets the track use a voice that plays samples only as they were recorded.',
);
export const RESERVE = voiceHint(
  0x83,
  'reserve',
  'Reserve a voice',
  'Keeps a hardware voice for this track.',
);
export const RELEASE = voiceHint(
  0x84,
  'release',
  'Release the voice',
  'Gives up the voice that "reserve" kept.',
);

export const CUE: Opcode = {
  mnemonic: 'cue',
  title: 'Cue',
  kind: 'other',
  layout: [0x85, { name: 'cue', codec: U8, range: [0, 7], doc: 'Real files have 0 to 7.' }],
  doc: 'Takes no time and makes no sound. It is thought to tell the game that the song has come to this place.',
  explain: ([cue]) => `Give the game cue ${cue}`,
};

export const UNDEFINED: Opcode = {
  mnemonic: 'undefined',
  title: 'Undefined command',
  kind: 'other',
  layout: [
    { name: 'opcode', codec: inOpcode(0, 0x80, 0xfe), syntax: 'hex', doc: '80, 86, 87, 8B-8D or 90-FE.' },
  ],
  doc: 'No meaning or length is known for this byte, so the track stops here.',
  quirks: ['None of them occurs in the 2,592 sequences of 54 Leapster cartridges.'],
};

const COMMANDS = [
  ...[NOTE, REST, BEND, VOLUME, PROGRAM, CARTRIDGE_PROGRAM, ODD_PROGRAM],
  ...[LOOP, LOOP_END, ODD_LOOP_END, END, ODD_END, CUT_END],
  ...[PITCHED, UNPITCHED, RESERVE, RELEASE, CUE, UNDEFINED],
];
const BY_FIRST_BYTE = indexByFirstByte(COMMANDS);

export const OPCODES = opcodeTable([LEAPSTER, TRACK_COUNT, TRACK, SLOT, ...COMMANDS]);

/** The form of the command that starts at an offset inside the file. */
export function opcodeAt(bytes: Uint8Array, at: number): Opcode {
  const opcode = BY_FIRST_BYTE[bytes[at]] ?? UNDEFINED;
  const second = u8At(bytes, at + 1);
  if (opcode === PROGRAM && second >= 0x80)
    return second === CARTRIDGE_PREFIX ? CARTRIDGE_PROGRAM : ODD_PROGRAM;
  if (opcode === LOOP_END && second !== 0) return ODD_LOOP_END;
  if (opcode === END && at + 1 === bytes.length) return CUT_END;
  return opcode === END && second !== 0 ? ODD_END : opcode;
}

/** Undefined for a command that picks no instrument. */
export function patchPickedBy({ opcode, values }: Command): Patch | undefined {
  if (opcode.kind !== 'instrument') return undefined;
  return { bank: opcode === PROGRAM ? BANK.builtIn : BANK.cartridge, program: values[values.length - 1] };
}

export const endsTrack = (opcode: Opcode): boolean =>
  opcode === END || opcode === ODD_END || opcode === CUT_END;
export const endsLoop = (opcode: Opcode): boolean => opcode === LOOP_END || opcode === ODD_LOOP_END;
