import { u8At } from '../../../base/bytes';
import { hex, plural, signed } from '../../../base/numbers';
import { S8, U16BE, U8 } from '../../../kit/listing/codecs';
import { indexByFirstByte } from '../../../kit/listing/commands';
import { showTimes } from '../../../kit/listing/music-terms';
import type { CommandKind, Operand } from '../../../model/opcode';
import type { Encoding, TrackOpcode } from '../layout/encoding';
import { headerFields, trackOperand } from '../layout/header-fields';
import { ATM2_RATE, ATM2_TUNING, atm2TickSamples } from '../layout/tuning';
import {
  byteRange,
  effectOff,
  glissando,
  ignored,
  INTERVALS,
  longWait,
  noiseReseed,
  note,
  playsOperand,
  stepOperand,
  storedShortBy,
  tempos,
  timedMode,
  transpositions,
  volume,
  wait,
} from './parts';

/** From `80` up, the low digit of a command's first byte. */
export const ACTION = { loop: 0, slide: 1, call: 2, glissando: 3, arpeggio: 4, wait: 5, lfo: 6 } as const;
export const NO_LOOP = 255;

export function operandCount(byte: number): number {
  return byte < 0x70 ? 0 : byte < 0x80 ? 1 : ((byte >> 4) & 7) + 1;
}

/** What a slide or an LFO can act on, by its number in the command. */
const TARGETS: readonly { stem: string; name: string; lfo: string; kind: CommandKind; what: string }[] = [
  { stem: 'vol', name: 'Volume', lfo: 'Tremolo', kind: 'mix', what: 'volume (0 to 127)' },
  { stem: 'pitch', name: 'Pitch', lfo: 'Vibrato', kind: 'pitch', what: 'frequency (in units of 0.24 Hz)' },
  { stem: 'duty', name: 'Duty', lfo: 'Duty sweep', kind: 'instrument', what: 'duty (0 to 255)' },
];

const TARGETED = TARGETS.flatMap(({ stem, name, lfo, kind, what }, target): TrackOpcode[] => {
  const quirks = target === 0 ? [] : ['While it is on, notes do not bring the volume back.'];
  const slide: TrackOpcode = {
    mnemonic: `${stem}slide`,
    title: `${name} slide`,
    kind,
    layout: [0x91, target, stepOperand(what)],
    doc: `Changes the ${what} every tick. A channel has one slide at a time.`,
    quirks,
    explain: ([step]) => `${name} ${signed(step)} a tick`,
  };
  const timedSlide: TrackOpcode = {
    mnemonic: `${stem}slideadv`,
    title: `${name} slide, advanced`,
    kind,
    layout: [
      0xa1,
      target,
      stepOperand(what),
      timedMode(6, { 6: 'a note turns it into a volume slide', 7: 'without limits' }),
    ],
    doc: `Changes the ${what} at intervals.`,
    quirks,
  };
  const depth: Operand = {
    name: 'depth',
    codec: S8,
    doc: `Taken from or added to the ${what} every tick.`,
    show: (value) => `${value} a tick`,
  };
  const swing: TrackOpcode = {
    mnemonic: lfo.toLowerCase().replace(' ', ''),
    title: lfo,
    kind,
    layout: [0xa6, target, depth, timedMode(5, {})],
    doc: `Makes the ${what} fall and rise in turn. The mode says how often it changes direction.`,
  };
  return [
    slide,
    timedSlide,
    effectOff(slide, [0x81, target], 'It ends a slide of any other kind as well.'),
    swing,
    effectOff(swing, [0x86, target], 'Tremolo, vibrato and duty sweep share their state, so it ends any.'),
  ];
});

const ONCE = { 5: 'once for each note' };
const ARPEGGIO: TrackOpcode = {
  mnemonic: 'arpeggio',
  title: 'Arpeggio',
  kind: 'pitch',
  layout: [
    0x94,
    timedMode(5, { ...ONCE, 6: 'two notes only' }),
    {
      ...INTERVALS,
      doc: 'Semitones above the note: high digit for the second, low for the third. F is a gap.',
    },
  ],
  doc: 'Cycles through the note and two above it, each struck anew. 0x47 is major, 0x37 minor.',
  quirks: [
    'The macro takes its operands in the other order.',
    {
      text: 'With bit 5, the next note starts the arpeggio again even after it was switched off.',
      when: ({ mode }) => (mode & 0x20) !== 0,
    },
  ],
};
const GLISSANDO = glissando(0x83, 'It ignores the transposition.');
const RESEED = noiseReseed(0x75, ['It acts only on channel 3.']);
const PATTERN = trackOperand('pattern', 'The pattern to play.');
const CALL_QUIRK = 'It is ignored if it names the running pattern, or if two calls are already open.';

const PLAIN: readonly TrackOpcode[] = [
  {
    mnemonic: 'noteoff',
    title: 'Note off',
    kind: 'note',
    layout: [0x00],
    doc: 'Ends the note by freezing the oscillator. The channel goes on with its next command.',
    quirks: ['It is transposed like a note, so under transposition it sounds one.'],
  },
  note(
    ATM2_TUNING,
    'Starts a note, which lasts until the next note or note-off, and brings back the set volume and duty. ' +
      'It takes no time, so a wait must follow. On the noise channel it reseeds the generator.',
  ),
  wait(0x3f, 32),
  longWait(0x85, 1, U8),
  { ...longWait(0x95, 1, U16BE), mnemonic: 'longwait16', title: 'Long wait, 16 bits' },
  volume(0x74, 127, 'Where the channels add up to more than 511, the mix wraps round.'),
  {
    mnemonic: 'duty',
    title: 'Duty',
    kind: 'instrument',
    layout: [
      0x76,
      { name: 'duty', codec: U8, doc: 'In 256ths.', show: (duty) => `${Math.round(duty / 2.56)}% high` },
    ],
    doc: 'Sets how much of each cycle the pulse wave is high, now and for each new note. It starts at 127, a square.',
  },
  ...transpositions(0x70, 0x71, 0x60),
  ...tempos(
    [0x72, 0x73],
    (tempo) => ATM2_RATE / atm2TickSamples(tempo),
    'About the number of ticks a second.',
    {
      text: 'Below 8 the divider wraps round, and the song runs faster than the number says.',
      when: ({ tempo }) => tempo < 8,
    },
  ),
  GLISSANDO,
  effectOff(GLISSANDO, [0x62]),
  ARPEGGIO,
  {
    mnemonic: 'notecut',
    title: 'Note cut',
    kind: 'pitch',
    layout: [0x84, timedMode(5, { ...ONCE, 6: 'equal sound and silence' })],
    doc: 'Chops the note into sound and silence. It is an arpeggio of gaps, and its macro always sets bit 6.',
  },
  effectOff(ARPEGGIO, [0x63], 'It ends a note cut as well.'),
  RESEED,
  effectOff(RESEED, [0x64]),
  {
    mnemonic: 'call',
    title: 'Call',
    kind: 'flow',
    flow: 'call',
    layout: [0x82, PATTERN],
    doc: 'Plays another pattern and comes back.',
    quirks: [CALL_QUIRK],
    explain: ([pattern]) => `Play pattern ${pattern}`,
  },
  {
    mnemonic: 'repeat',
    title: 'Repeated call',
    kind: 'flow',
    flow: 'call',
    layout: [0x92, PATTERN, playsOperand(1)],
    bits: storedShortBy(1, 1),
    doc: 'Plays another pattern several times over, and comes back.',
    quirks: [CALL_QUIRK],
    explain: ([pattern, plays]) => `Play pattern ${pattern} ${showTimes(plays)}`,
  },
  {
    mnemonic: 'return',
    title: 'End of pattern',
    kind: 'flow',
    flow: 'end',
    layout: [0x61],
    doc: 'The pattern plays again if repeats remain, and otherwise its caller goes on. With no call open, the channel stops. The STOP and RETURN macros are both this byte.',
  },
  {
    mnemonic: 'loop',
    title: 'Loop pattern',
    kind: 'flow',
    flow: 'restart',
    layout: [0x80, trackOperand('pattern', 'Where this channel starts again, or 255 for nowhere.')],
    doc: 'Makes the song loop: it names the pattern that this channel starts with once all four have stopped.',
    quirks: ['A sound effect never loops.'],
    explain: ([pattern]) => (pattern === NO_LOOP ? 'No loop' : `At the end, restart with pattern ${pattern}`),
  },
  ignored('nop', 0x65, 0x6f, 'A command without operands that was never given a meaning. It does nothing.'),
];

const UNDEFINED_WITH_OPERAND: TrackOpcode = {
  ...ignored(
    'nop1',
    0x77,
    0x7f,
    'A command with one operand that was never given a meaning. It does nothing.',
  ),
  layout: [byteRange(0x77, 0x7f), { name: 'operand', codec: U8, syntax: 'hex', doc: 'Unused.' }],
};

/** Any command from `80` up as bare bytes, for those that no macro makes. */
function irregular(byte: number): TrackOpcode {
  const action = byte & 0x0f;
  const flow = action === ACTION.call ? 'call' : action === ACTION.loop ? 'restart' : undefined;
  const operands = Array.from({ length: operandCount(byte) }, (_, index): Operand => {
    if (flow && index === 0) return PATTERN;
    return { name: `operand${index + 1}`, codec: U8, syntax: 'hex', doc: 'A byte for the action.' };
  });
  const effect = action > ACTION.lfo ? 'does nothing' : `is played as action ${action}`;
  return {
    mnemonic: `op${hex(byte, 2).toLowerCase()}`,
    title: 'Irregular command',
    kind: 'other',
    flow,
    layout: [byte, ...operands],
    doc:
      'From 80 up, bits 4-6 of the first byte count the operands, less 1, and its low digit picks the action: ' +
      '0 loop, 1 slide, 2 call, 3 glissando, 4 arpeggio, 5 wait, 6 LFO. Other actions do nothing, and spare ' +
      'operands are passed over. A form that no macro makes is written as "op" and its first byte.',
    explain: () => `${hex(byte, 2)} with ${plural(operands.length, 'operand')} ${effect}`,
    check: () => ['info', `No macro makes this form of command ${hex(byte, 2)}. It ${effect}.`],
  };
}

const IRREGULAR = Array.from({ length: 0x80 }, (_, index) => irregular(0x80 + index));
const [IRREGULAR_SAMPLE] = IRREGULAR.filter((_, index) => index > ACTION.lfo);
const BY_FIRST_BYTE = indexByFirstByte([...PLAIN, UNDEFINED_WITH_OPERAND, ...IRREGULAR]) as TrackOpcode[];
const BY_TWO_BYTES = new Map(
  TARGETED.map((opcode) => [Number(opcode.layout[0]) * 256 + Number(opcode.layout[1]), opcode]),
);

export const ATM2: Encoding = {
  fields: headerFields('pattern', 'file'),
  voices: ['Pulse 1', 'Pulse 2', 'Pulse 3', 'Noise'],
  commands: [...PLAIN, ...TARGETED, UNDEFINED_WITH_OPERAND, IRREGULAR_SAMPLE],
  variants: IRREGULAR.filter((opcode) => opcode !== IRREGULAR_SAMPLE && BY_FIRST_BYTE.includes(opcode)),
  opcodeAt: (bytes, offset) =>
    BY_TWO_BYTES.get(bytes[offset] * 256 + u8At(bytes, offset + 1)) ?? BY_FIRST_BYTE[bytes[offset]],
};
