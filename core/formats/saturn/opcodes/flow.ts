import { hex, plural } from '../../../base/numbers';
import { inOpcode, U16BE, U8 } from '../../../kit/listing/codecs';
import { showDuration } from '../../../kit/listing/music-terms';
import type { Opcode } from '../../../model/opcode';
import { afterStep, STEP, STEP_BITS } from './operands';

export const REFERENCE: Opcode = {
  mnemonic: 'ref',
  title: 'Reference',
  kind: 'flow',
  layout: [
    0x81,
    {
      name: 'start',
      codec: U16BE,
      syntax: 'address',
      doc: "Where the stretch begins. Stored as an offset from the song's first event.",
    },
    {
      name: 'end',
      codec: U8,
      unit: 'events',
      doc:
        'Stored as the number of channel events to play. In text it is a label after the last of them, ' +
        'and the assembler counts; a number is stored as it is.',
      show: (count) => plural(count, 'event'),
    },
  ],
  doc:
    'Plays a stretch of events from elsewhere in the song, then goes on after this command. ' +
    'Notes and other channel events are counted; extends and loop markers are not.',
  quirks: [
    'It returns at once after the last counted event, so extends that follow that event are not taken.',
    'A reference inside a referenced stretch replaces the outer one, which never returns.',
    { text: 'A count of 0 is a jump that never returns.', when: ({ end }) => end === 0 },
    "Only the first 64 KiB of a song's events can be referred to.",
  ],
  explain: ([, count]) => (count === 0 ? 'Jump, never to return' : `Replay ${plural(count, 'event')}`),
};

export const LOOP: Opcode = {
  mnemonic: 'loop',
  title: 'Loop marker',
  kind: 'flow',
  layout: [0x82, STEP],
  bits: STEP_BITS,
  doc:
    'The first marker of a song is the start of its loop, and the next one jumps back there, for ever. ' +
    'Both wait for their step first. Notes and controllers carry over the jump.',
  quirks: [
    'One marker alone does nothing.',
    'The tempo list is not told of the jump. It stays in step only because its lengths are made to fit.',
  ],
  explain: ([step], context) => `Loop marker${afterStep(step, context)}`,
};

export const END: Opcode = {
  mnemonic: 'end',
  title: 'End',
  kind: 'flow',
  layout: [0x83],
  doc: 'Ends the events. Sounding notes still finish their gates, so the song lasts until the last of them ends.',
  explain: () => 'End of the song',
};

export type Extended = 'gate' | 'step';

export interface Extend {
  readonly opcode: Opcode;
  readonly of: Extended;
  readonly ticks: number;
}

const EXTEND_DOCS = {
  gate: {
    doc: 'to the gate of the next note. Extends add up.',
    quirks: ['If the next channel event is not a note, the extend is thrown away.'],
  },
  step: {
    doc: 'to the wait before whatever comes next. Extends add up.',
    quirks: ['It delays controllers, program changes and loop markers as well as notes.'],
  },
};

function extend(of: Extended, status: number, ticks: number): Extend {
  const opcode: Opcode = {
    mnemonic: `${of}${ticks}`,
    title: `${of === 'gate' ? 'Gate' : 'Step'} extend by ${ticks}`,
    kind: 'wait',
    layout: [status],
    doc: `Adds ${ticks} ticks ${EXTEND_DOCS[of].doc}`,
    quirks: EXTEND_DOCS[of].quirks,
    explain: (_values, context) => `Next ${of} longer by ${showDuration(ticks, context)}`,
  };
  return { opcode, of, ticks };
}

/** Each kind from short to long. */
export const EXTENDS: readonly Extend[] = [
  ...[0x200, 0x800, 0x1000, 0x2000].map((ticks, index) => extend('gate', 0x88 + index, ticks)),
  ...[0x100, 0x200, 0x800, 0x1000].map((ticks, index) => extend('step', 0x8c + index, ticks)),
];

export const EXTEND_BY_OPCODE: ReadonlyMap<Opcode, Extend> = new Map(
  EXTENDS.map((each) => [each.opcode, each]),
);

export const INVALID: Opcode = {
  mnemonic: 'invalid',
  title: 'Invalid status',
  kind: 'other',
  layout: [
    {
      name: 'status',
      codec: inOpcode(0, 0x80, 0xfe),
      syntax: 'hex',
      doc: 'One of 80, 84-87, 90-9F and F0-FE.',
    },
  ],
  doc: "Not an event. The driver releases the song's notes and stops.",
  quirks: ['VGMTrans reads 87 as a gate extend of 256. No driver that was examined does.'],
  explain: ([status]) => `Invalid status ${hex(status, 2)}: the song stops`,
};
