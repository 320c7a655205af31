import { inOpcode, U8, VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import { noteName, showDuration } from '../../../kit/listing/music-terms';
import type { Opcode, Operand } from '../../../model/opcode';
import { OP } from '../layout/instruction';

const LONGEST_WAIT = 0x7fffffff;

const VELOCITY: Operand = {
  name: 'velocity',
  codec: U8,
  range: [0, 127],
  doc: 'How loud the note is. The amplitude follows its square.',
  show: (value) => `velocity ${value}`,
};

const LENGTH: Operand = {
  name: 'length',
  codec: VARIABLE_LENGTH,
  range: [0, LONGEST_WAIT],
  unit: 'ticks',
  doc: 'The time until the note is released. A quarter note is 48 ticks, and 0 sets no limit.',
  show: (ticks, context) => (ticks > 0 ? showDuration(ticks, context) : 'no set length'),
};

/** Stands for all 128 notes. */
export const NOTE: Opcode = {
  mnemonic: 'note',
  title: 'Note',
  kind: 'note',
  layout: [
    {
      name: 'key',
      codec: inOpcode(0, 0, 127),
      syntax: 'key',
      doc: 'Usually written as the mnemonic, from cnm1 (0) through cn4 (60, middle C) to gn9 (127).',
      show: noteName,
    },
    VELOCITY,
    LENGTH,
  ],
  doc:
    "Plays a key with the track's instrument. The opcode is the key, and the track's transposition is added to it. " +
    'While note-wait is on, as it is at first, the track then waits for the length of the note.',
  quirks: [
    {
      text: 'A note of length 0 is not released: a one-shot sample plays to its end, and a looped one goes on until the track ends, is muted or switches tie.',
      when: ({ length }) => length === 0,
    },
    {
      text: 'Under note-wait, length 0 makes the track wait until all its voices are silent, so the timing depends on the bank.',
      when: ({ length }) => length === 0,
    },
    'There are 16 channels. If none is free, the note takes one of no higher priority or is dropped.',
  ],
};

/** The form whose mnemonic is its key, without that mnemonic. */
export function noteAt(key: number): Omit<Opcode, 'mnemonic'> {
  return {
    ...NOTE,
    title: `Note ${noteName(key)}`,
    layout: [key, VELOCITY, LENGTH],
  };
}

export const WAIT: Opcode = {
  mnemonic: 'wait',
  title: 'Wait',
  kind: 'wait',
  layout: [OP.wait, { ...LENGTH, doc: 'A quarter note is 48 ticks.', show: showDuration }],
  doc: 'Lets time pass on this track. Notes that are sounding carry on.',
  quirks: [
    {
      text: 'A wait of 0 takes no time. A negative one, from a variable or a random range, halts the track for good.',
      when: ({ length, lowest }) => length === 0 || lowest < 0,
    },
  ],
};

export const PROGRAM: Opcode = {
  mnemonic: 'prg',
  title: 'Instrument',
  kind: 'instrument',
  layout: [
    OP.program,
    {
      name: 'program',
      codec: VARIABLE_LENGTH,
      range: [0, 0xffff],
      doc: "The number of an instrument in the song's bank.",
      show: (program) => `program ${program}`,
    },
  ],
  doc: 'Chooses the instrument for the notes that follow. Tracks start with program 0.',
  quirks: [
    {
      text: 'A program that the bank lacks is silent. A number above 65535 is ignored.',
      when: ({ program }) => program > 0xffff,
    },
  ],
};
