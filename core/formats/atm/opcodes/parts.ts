import { decimal, hex, plural, signed } from '../../../base/numbers';
import { inOpcode, S8, U8, VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import { indexByFirstByte } from '../../../kit/listing/commands';
import { noteName, showGain, showSeconds, showSemitones, showTimes } from '../../../kit/listing/music-terms';
import type { Operand, Quirk, ValueContext } from '../../../model/opcode';
import type { Encoding, TrackOpcode } from '../layout/encoding';
import { ATM2_TUNING, type Tuning } from '../layout/tuning';

/** Looks commands up by their first byte. Together they must claim all 256. */
export function byFirstByte(commands: readonly TrackOpcode[]): Encoding['opcodeAt'] {
  const index = indexByFirstByte(commands) as TrackOpcode[];
  return (bytes, offset) => index[bytes[offset]];
}

/** A note as the macros of both libraries spell it, where 1 is C2 and `_` marks a sharp. */
export function macroNoteName(note: number): string {
  return noteName(note + ATM2_TUNING.keyOffset).replace(/#(\d)/, '$1_');
}

/** For a count that is stored this much short, in the operand at `index`. */
export function storedShortBy(amount: number, index = 0): TrackOpcode['bits'] {
  const adding = (sign: number) => (values: readonly number[]) =>
    values.map((value, at) => (at === index ? value + sign * amount : value));
  return { unpack: adding(1), pack: adding(-1) };
}

function everyTicks(ticks: number): string {
  return ticks === 1 ? 'every tick' : `every ${ticks} ticks`;
}

export function note({ keyOffset, increments }: Tuning, doc: string): TrackOpcode {
  const show = (key: number): string => noteName(key + keyOffset);
  const codec = inOpcode(0, 1, increments.length - 1);
  return {
    mnemonic: 'note',
    title: 'Note',
    kind: 'note',
    layout: [{ name: 'key', codec, syntax: 'key', doc: 'The pitch, before transposition.', show }],
    doc,
    explain: ([key]) => show(key),
  };
}

function explainWait([ticks]: readonly number[], { secondsOf }: ValueContext): string {
  const length = plural(ticks, 'tick');
  return secondsOf ? `Wait ${showSeconds(secondsOf(ticks))} (${length})` : `Wait ${length}`;
}

export function wait(base: number, longest: number): TrackOpcode {
  return {
    mnemonic: 'wait',
    title: 'Wait',
    kind: 'wait',
    layout: [{ name: 'length', codec: inOpcode(base, 1, longest), unit: 'ticks', doc: 'How long to wait.' }],
    doc: 'Lets time pass on this channel while its note and effects go on. Only waits take time.',
    explain: explainWait,
  };
}

/** A wait whose length is stored `shortest` ticks short. */
export function longWait(byte: number, shortest: number, codec = VARIABLE_LENGTH): TrackOpcode {
  const length: Operand = {
    name: 'length',
    codec,
    unit: 'ticks',
    storable: [shortest, codec.max + shortest],
    doc: `How long to wait. It is stored less ${shortest}.`,
  };
  return {
    mnemonic: 'longwait',
    title: 'Long wait',
    kind: 'wait',
    layout: [byte, length],
    bits: storedShortBy(shortest),
    doc: 'A wait with its length in an operand, for more ticks than the one-byte form can hold.',
    explain: explainWait,
  };
}

export function playsOperand(fewest: number): Operand {
  return {
    name: 'plays',
    codec: U8,
    storable: [fewest, 255 + fewest],
    doc: `How often it is played in all. It is stored less ${fewest}.`,
    show: showTimes,
  };
}

/** One-byte commands that a range of opcodes share. */
export function byteRange(first: number, last: number): Operand {
  return { name: 'opcode', codec: inOpcode(0, first, last), syntax: 'hex', doc: 'The byte itself.' };
}

export function ignored(mnemonic: string, first: number, last: number, doc: string): TrackOpcode {
  return {
    mnemonic,
    title: 'Undefined command',
    kind: 'other',
    layout: [byteRange(first, last)],
    doc,
    explain: ([byte]) => `${hex(byte, 2)} does nothing`,
    check: ([byte]) => ['info', `${hex(byte, 2)} is not a defined command, and the player passes over it.`],
  };
}

/** Switches an effect off. It has the kind of the command that switches it on. */
export function effectOff(on: TrackOpcode, layout: readonly number[], remark = ''): TrackOpcode {
  return {
    mnemonic: `${on.mnemonic}off`,
    title: `${on.title} off`,
    kind: on.kind,
    layout,
    doc: `Ends the ${on.title.toLowerCase()}. What it has changed so far stays. ${remark}`.trimEnd(),
    explain: () => `End the ${on.title.toLowerCase()}, keeping what it has changed`,
  };
}

export function volume(byte: number, full: number, quirk: string): TrackOpcode {
  const show = (level: number): string => `${Math.round((100 * level) / full)}%, ${showGain(level / full)}`;
  return {
    mnemonic: 'volume',
    title: 'Volume',
    kind: 'mix',
    layout: [byte, { name: 'level', codec: U8, doc: `Linear: 0 is silent, and ${full} is full.`, show }],
    doc: 'Sets the volume at once, and also the level that each new note starts from. A channel starts at 0.',
    quirks: [{ text: quirk, when: ({ level }) => level > full }],
  };
}

export function stepOperand(what: string): Operand {
  return { name: 'step', codec: S8, doc: `Added to the ${what} each time.`, show: (step) => signed(step) };
}

const SEMITONES: Operand = {
  name: 'amount',
  codec: S8,
  unit: 'semitones',
  doc: 'Up if positive.',
  show: showSemitones,
};

export function transpositions(set: number, add: number, off: number): TrackOpcode[] {
  return [
    {
      mnemonic: 'transpose',
      title: 'Transpose',
      kind: 'pitch',
      layout: [set, SEMITONES],
      doc: 'Sets how far the notes that follow on this channel are moved.',
    },
    {
      mnemonic: 'addtranspose',
      title: 'Add to transposition',
      kind: 'pitch',
      layout: [add, SEMITONES],
      doc: "Moves this channel's notes further. Inside a repeat, it makes a phrase climb or fall.",
    },
    {
      mnemonic: 'transposeoff',
      title: 'Transposition off',
      kind: 'pitch',
      layout: [off],
      doc: "Sets this channel's transposition to 0.",
    },
  ];
}

export const ZERO_TEMPO = 'A tempo of 0 makes the player divide by zero. Here the ticks keep their length.';

export function tempos(
  [set, add]: readonly [set: number, add: number],
  ticksPerSecond: (tempo: number) => number,
  doc: string,
  quirk: Quirk,
): TrackOpcode[] {
  const show = (tempo: number): string =>
    tempo > 0 ? `${decimal(ticksPerSecond(tempo), 1)} ticks a second` : 'invalid';
  return [
    {
      mnemonic: 'tempo',
      title: 'Tempo',
      kind: 'tempo',
      layout: [set, { name: 'tempo', codec: U8, range: [1, 255], doc, show }],
      doc: 'Sets the speed of all channels. A song starts at 25.',
      quirks: [quirk],
      check: ([tempo]) => (tempo === 0 ? ['error', ZERO_TEMPO] : undefined),
    },
    {
      mnemonic: 'addtempo',
      title: 'Add to tempo',
      kind: 'tempo',
      layout: [add, { name: 'amount', codec: S8, doc: 'Faster if positive.', show: (by) => signed(by) }],
      doc: 'Changes the speed of all channels. The tempo is one byte, and wraps round.',
    },
  ];
}

function modeOperand(doc: string, show: (mode: number) => string): Operand {
  return { name: 'mode', codec: U8, syntax: 'hex', doc, show };
}

export const INTERVALS: Operand = {
  name: 'intervals',
  codec: U8,
  syntax: 'hex',
  doc: 'High digit: semitones up to the second note. Low digit: semitones up to the third.',
  show: (intervals) => `${intervals >> 4} and ${intervals & 15} semitones`,
};

export function glissando(byte: number, quirk: string): TrackOpcode {
  const mode = modeOperand(
    'Bit 7: downwards. Bits 0-6: ticks between steps, less 1. A mode of 0 is off.',
    (value) => (value === 0 ? 'off' : `${value & 0x80 ? 'down' : 'up'} ${everyTicks((value & 0x7f) + 1)}`),
  );
  return {
    mnemonic: 'glissando',
    title: 'Glissando',
    kind: 'pitch',
    layout: [byte, mode],
    doc: 'Moves the note a semitone at a time, as far as the end of the note table.',
    quirks: [quirk],
  };
}

export function noiseReseed(byte: number, quirks: readonly string[]): TrackOpcode {
  const mode = modeOperand(
    'Bits 2-7: the note whose table entry is the seed. Bits 0-1: ticks between reseeds, less 1.',
    (value) => (value === 0 ? 'off' : `seed ${value >> 2} ${everyTicks((value & 3) + 1)}`),
  );
  return {
    mnemonic: 'reseed',
    title: 'Noise reseed',
    kind: 'instrument',
    layout: [byte, mode],
    doc: 'Restarts the noise generator from the same value again and again, which turns its hiss into a buzz.',
    quirks,
  };
}

/** A mode whose low bits count ticks, and whose other bits have these meanings. */
export function timedMode(timeBits: number, flags: Readonly<Record<number, string>>): Operand {
  const bits = Object.entries(flags).map(([bit, meaning]) => [Number(bit), meaning] as const);
  const doc = [
    `Bits 0-${timeBits - 1}: ticks between changes, less 1.`,
    ...bits.map(([bit, meaning]) => `Bit ${bit}: ${meaning}.`),
  ];
  return modeOperand(doc.join(' '), (mode) =>
    [
      everyTicks((mode & ((1 << timeBits) - 1)) + 1),
      ...bits.filter(([bit]) => (mode >> bit) & 1).map(([, meaning]) => meaning),
    ].join(', '),
  );
}
