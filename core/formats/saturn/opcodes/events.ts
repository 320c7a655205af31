import { signed } from '../../../base/numbers';
import { inOpcode, U8 } from '../../../kit/listing/codecs';
import { noteName, showDuration } from '../../../kit/listing/music-terms';
import type { Opcode, Operand } from '../../../model/opcode';
import {
  dataByte,
  firstDataByte,
  fitted,
  LONGEST_WRITTEN_TICKS,
  onChannel,
  STEP,
  WIDE_CHANNEL_BITS,
  wideChannelIn,
} from './operands';

/** Bits of a note's status byte. */
export const NOTE_BITS = { channel: 0x1f, step: 0x20, gate: 0x40 } as const;
/** The longest gate or step that a note holds by itself. */
export const LONGEST_NOTE_TICKS = 0x1ff;
export const BEND_CENTRE = 64;

const GATE: Operand = {
  ...STEP,
  name: 'gate',
  storable: [0, LONGEST_WRITTEN_TICKS],
  doc: 'How long the key is held. The note holds up to 511; for more, the assembler puts gate extends in front.',
};

export const NOTE: Opcode = {
  mnemonic: 'note',
  title: 'Note',
  kind: 'note',
  layout: [
    { ...wideChannelIn(0), codec: inOpcode(0, 0, 0x7f) },
    { ...dataByte('key', 'The key; 60 is middle C.', noteName), syntax: 'key' },
    dataByte('velocity', "Goes through each layer's velocity curve. 0 releases the key instead."),
    GATE,
    { ...STEP, doc: STEP.doc.replace('The byte holds up to 255', 'The note holds up to 511') },
  ],
  bits: {
    unpack: ([status, key, velocity, gate, step]) => [
      status & NOTE_BITS.channel,
      key,
      velocity,
      gate + (status & NOTE_BITS.gate ? 256 : 0),
      step + (status & NOTE_BITS.step ? 256 : 0),
    ],
    pack: ([channel, key, velocity, gate, step]) => [
      channel |
        (fitted('gate', gate, LONGEST_NOTE_TICKS) > 0xff ? NOTE_BITS.gate : 0) |
        (fitted('step', step, LONGEST_NOTE_TICKS) > 0xff ? NOTE_BITS.step : 0),
      key,
      velocity,
      gate & 0xff,
      step & 0xff,
    ],
  },
  doc:
    "Waits for the step, then starts every layer of the channel's voice that covers the key. There is no note-off: " +
    'the gate says how long it lasts. In the status byte, the low five bits are the channel, 0x20 adds 256 to the ' +
    'step and 0x40 adds 256 to the gate.',
  quirks: [
    'The step is stored last, but it is waited first.',
    'When a gate runs out, every sounding note of that channel and key is released.',
    {
      text: 'Channels 16-31 can be stored. Driver 2.10 keeps their timing and sounds nothing.',
      when: ({ channel }) => channel >= 16,
    },
  ],
  explain: onChannel(([, key, velocity, gate], context) =>
    velocity === 0
      ? `release ${noteName(key)}`
      : `${noteName(key)}, ${showDuration(gate, context)}, velocity ${velocity}`,
  ),
};

const PRESSURE_DOC = 'How hard, 0 to 127.';

export const KEY_PRESSURE: Opcode = {
  mnemonic: 'keypressure',
  title: 'Key pressure',
  kind: 'other',
  layout: [
    wideChannelIn(0xa0),
    { ...firstDataByte('key', 'The key that is pressed.', noteName), syntax: 'key' },
    dataByte('pressure', PRESSURE_DOC),
    STEP,
  ],
  bits: WIDE_CHANNEL_BITS,
  doc: 'Aftertouch on one key. The driver waits for the step and does nothing else.',
  explain: onChannel(([, key, pressure]) => `Pressure ${pressure} on ${noteName(key)}, ignored`),
};

export const PROGRAM: Opcode = {
  mnemonic: 'program',
  title: 'Program change',
  kind: 'instrument',
  layout: [wideChannelIn(0xc0), firstDataByte('voice', "A voice of the channel's tone bank."), STEP],
  bits: WIDE_CHANNEL_BITS,
  doc: "Chooses the voice for the channel's next notes. It also centres the bend and gives the layers their own pan back.",
  quirks: ['A voice that the bank does not have is ignored.', 'The numbers are not those of General MIDI.'],
  explain: onChannel(([, voice]) => `Program ${voice}`),
};

export const CHANNEL_PRESSURE: Opcode = {
  mnemonic: 'pressure',
  title: 'Channel pressure',
  kind: 'other',
  layout: [wideChannelIn(0xd0), firstDataByte('pressure', PRESSURE_DOC), STEP],
  bits: WIDE_CHANNEL_BITS,
  doc: 'Aftertouch on the whole channel. The driver waits for the step and does nothing else.',
  explain: onChannel(([, pressure]) => `Pressure ${pressure}, ignored`),
};

function showBend(value: number): string {
  if (value === BEND_CENTRE) return 'centre';
  return `${signed(((value - BEND_CENTRE) * 100) / BEND_CENTRE, 0)}% of the range`;
}

export const BEND: Opcode = {
  mnemonic: 'bend',
  title: 'Pitch bend',
  kind: 'pitch',
  layout: [
    wideChannelIn(0xe0),
    firstDataByte('amount', '64 is the centre, and 0 the whole range down.', showBend),
    STEP,
  ],
  bits: WIDE_CHANNEL_BITS,
  doc: "Bends the channel's notes. The range belongs to the voice in the tone bank: 0 to 12 semitones, or 24.",
  quirks: ["It has seven bits: the high byte of MIDI's bend."],
  explain: onChannel(([, amount]) => `Bend ${showBend(amount)}`),
};

export const META: Opcode = {
  mnemonic: 'meta',
  title: 'Meta event',
  kind: 'other',
  layout: [
    0xff,
    ...[1, 2, 3, 4].map((place): Operand => ({
      name: `byte${place}`,
      codec: U8,
      syntax: 'hex',
      doc: 'Meaning unknown.',
    })),
  ],
  doc:
    "Five bytes, as CyberWarriorX's description of the format has it. " +
    'Playback here passes over it: it takes no time and a reference does not count it.',
  quirks: [
    { text: "Sega's driver has no meta event: it stops the song at this byte.", when: () => true },
    'No real file is known to have one, so its length is a guess: 6 bytes in seq2mid, 1 in VGMTrans.',
  ],
  explain: () => "Meta event: Sega's driver stops here",
};
