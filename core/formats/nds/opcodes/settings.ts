import { clamp, decimal, plural, signed } from '../../../base/numbers';
import { S16LE, S8, U16LE, U8 } from '../../../kit/listing/codecs';
import { noteName, showPan, showSemitones } from '../../../kit/listing/music-terms';
import type { CommandKind, Opcode, Operand, Quirk } from '../../../model/opcode';
import {
  attackFrames,
  ENVELOPE_60_DB,
  fallRate,
  LFO_PERIOD,
  LFO_STEP,
  PITCH_PER_SEMITONE,
} from '../layout/driver-tables';
import { OP, USE_INSTRUMENT } from '../layout/instruction';
import { FRAMES_PER_SECOND } from '../layout/timing';
import { levelOperand, showFrames, showLevel } from './operands';

const MOD_TARGETS: readonly string[] = ['pitch', 'volume', 'pan'];
const MUTE_MODES: readonly string[] = ['off', 'later notes', 'and release notes', 'and cut notes off'];

function showPriority(priority: number): string {
  if (priority === 64) return 'the usual claim to a channel';
  return `${priority > 64 ? 'keeps' : 'gives up'} its channels ${priority > 64 ? 'longer' : 'sooner'} than usual`;
}

function setting(
  opcode: number,
  mnemonic: string,
  title: string,
  kind: CommandKind,
  operand: Operand,
  doc: string,
  ...quirks: Quirk[]
): Opcode {
  return { mnemonic, title, kind, layout: [opcode, operand], doc, quirks };
}

function switchOperand(off: string, on: string): Operand {
  return {
    name: 'switch',
    codec: U8,
    doc: '1 is on and 0 is off. Only the lowest bit counts, so 2 is off.',
    show: (value) => (value & 1 ? `on, so ${on}` : `off, so ${off}`),
  };
}

/** By opcode: the mnemonics that stand for a switch with its operand. */
export const SWITCH_MNEMONICS = new Map<number, readonly [off: string, on: string]>([
  [OP.noteWait, ['notewait_off', 'notewait_on']],
  [OP.tie, ['tieoff', 'tieon']],
  [OP.portamento, ['porta_off', 'porta_on']],
]);

function envelope(opcode: number, stage: string, doc: string, show: (value: number) => string): Opcode {
  const operand: Operand = {
    name: stage === 'Sustain' ? 'level' : 'rate',
    codec: U8,
    doc: `0 to 127, where 127 is the ${stage === 'Sustain' ? 'loudest' : 'fastest'}. 255 goes back to the instrument's own value.`,
    show: (value) => (value === USE_INSTRUMENT ? "the instrument's own" : show(clamp(value, 0, 127))),
  };
  const quirk: Quirk = {
    text: 'It applies to later notes only. 128 to 254 lie outside the tables of the driver, and are played as 127.',
    when: (values) => values[operand.name] > 127 && values[operand.name] < USE_INSTRUMENT,
  };
  return setting(opcode, stage.toLowerCase(), stage, 'instrument', operand, doc, quirk);
}

const showFall = (rate: number): string => `60 dB in ${showFrames(ENVELOPE_60_DB / fallRate(rate))}`;

const MIX: readonly Opcode[] = [
  setting(
    OP.pan,
    'pan',
    'Pan',
    'mix',
    {
      name: 'pan',
      codec: U8,
      range: [0, 127],
      doc: '0 is left, 64 the centre and 127 right.',
      show: showPan,
    },
    "Moves the track between left and right, counted from the instrument's own position. It starts at 64.",
    'Panning is linear: in the centre each side gets half the amplitude.',
  ),
  setting(
    OP.volume,
    'volume',
    'Volume',
    'mix',
    levelOperand('volume'),
    "Sets the track's volume, also for notes that are sounding. It starts at 127.",
    'Notes that have been released keep the volume, pan and bend that they had.',
  ),
  setting(
    OP.expression,
    'volume2',
    'Expression',
    'mix',
    levelOperand('expression'),
    'A second volume for the track, which multiplies the first. It is mostly used for swells and fades, and starts at 127.',
  ),
  setting(
    OP.mainVolume,
    'main_volume',
    'Main volume',
    'mix',
    levelOperand('volume'),
    'Sets the volume of the whole song, from any track. It starts at 127.',
  ),
  setting(
    OP.mute,
    'mute',
    'Mute',
    'mix',
    {
      name: 'mode',
      codec: U8,
      range: [0, 3],
      doc: '0 unmutes. 1 mutes later notes, 2 also releases the sounding ones, and 3 cuts them off.',
      show: (mode) => MUTE_MODES[mode] ?? 'no effect',
    },
    'Silences the track. Its commands still run, and its notes still take their time.',
  ),
  setting(
    OP.priority,
    'prio',
    'Priority',
    'other',
    { name: 'priority', codec: U8, doc: 'Higher numbers win. Tracks start at 64.', show: showPriority },
    "Decides which notes keep sounding when the 16 channels run out. It is added to the song's channel priority.",
    'A released note drops to priority 1, so it is the first to go.',
  ),
];

const PITCH: readonly Opcode[] = [
  setting(
    OP.transpose,
    'transpose',
    'Transpose',
    'pitch',
    {
      name: 'semitones',
      codec: S8,
      unit: 'semitones',
      doc: 'Replaces the last value; it does not add to it.',
      show: showSemitones,
    },
    'Shifts the keys of later notes, which are then kept within 0 to 127.',
    'The shifted key picks the sample, so on a drum set this changes the drum.',
  ),
  setting(
    OP.bend,
    'pitchbend',
    'Pitch bend',
    'pitch',
    {
      name: 'bend',
      codec: S8,
      doc: '128ths of the bend range: -128 is all the way down.',
      show: (bend) => (bend === 0 ? 'none' : `${signed((bend * 100) / 128, 0)}% of the range`),
    },
    "Bends the track's notes, sounding ones included, by a share of the bend range.",
  ),
  setting(
    OP.bendRange,
    'bendrange',
    'Bend range',
    'pitch',
    {
      name: 'range',
      codec: U8,
      unit: 'semitones',
      doc: 'How far a full bend goes.',
      show: (range) => plural(range, 'semitone'),
    },
    'Sets the reach of "pitchbend". It starts at 2.',
  ),
  setting(
    OP.portamentoKey,
    'porta',
    'Portamento',
    'pitch',
    {
      name: 'key',
      codec: U8,
      syntax: 'key',
      range: [0, 127],
      doc: 'Where the next glide starts. Transposition applies.',
      show: (key) => `from ${noteName(key)}`,
    },
    'Turns portamento on, and makes the next note glide from this key. Each later note glides from the one before.',
  ),
  setting(
    OP.portamento,
    'porta_switch',
    'Portamento',
    'pitch',
    switchOperand('notes start on their pitch', 'notes glide from the last'),
    'While portamento is on, each note glides from the key of the note before it. It starts off. Usually written porta_on or porta_off.',
  ),
  setting(
    OP.portamentoTime,
    'porta_time',
    'Portamento time',
    'pitch',
    {
      name: 'time',
      codec: U8,
      doc: '0 glides for the length of the note. Otherwise a semitone takes time × time / 32 frames of 5.2 ms.',
      show: (time) =>
        time === 0 ? 'the length of the note' : `${showFrames((time * time * 12) / 32)} an octave`,
    },
    'Sets how long glides and sweeps take. It starts at 0.',
    'Any time but 0 is independent of the tempo.',
  ),
  setting(
    OP.sweep,
    'sweep_pitch',
    'Sweep',
    'pitch',
    {
      name: 'offset',
      codec: S16LE,
      unit: '64ths of a semitone',
      doc: 'How far from its key a note starts.',
      show: (offset) => (offset === 0 ? 'none' : `from ${showSemitones(offset / PITCH_PER_SEMITONE)}`),
    },
    'Makes later notes start off pitch and slide to their key, in the time that "porta_time" gives. It adds to portamento.',
    'Some descriptions give this as E2. The driver uses E3.',
  ),
];

const MODULATION: readonly Opcode[] = [
  setting(
    OP.modDepth,
    'mod_depth',
    'Modulation depth',
    'pitch',
    {
      name: 'depth',
      codec: U8,
      doc: 'At range 1, 127 swings by about a semitone, 6 dB or half the stereo field each way.',
      show: (depth) => (depth === 0 ? 'off' : `${Math.round((depth * 100) / 127)}%`),
    },
    'Sets the strength of vibrato, tremolo or auto-pan, whichever "mod_type" has chosen. It starts at 0.',
  ),
  setting(
    OP.modSpeed,
    'mod_speed',
    'Modulation speed',
    'pitch',
    {
      name: 'speed',
      codec: U8,
      doc: 'In steps of 0.375 Hz.',
      show: (speed) => `${decimal((speed * LFO_STEP * FRAMES_PER_SECOND) / LFO_PERIOD, 1)} Hz`,
    },
    'Sets the rate of the sine wave that modulates notes. It starts at 16, which is 6 Hz, and does not follow the tempo.',
  ),
  setting(
    OP.modType,
    'mod_type',
    'Modulation target',
    'pitch',
    {
      name: 'target',
      codec: U8,
      range: [0, 2],
      doc: '0 is pitch, 1 volume and 2 pan.',
      show: (target) => MOD_TARGETS[target] ?? 'nothing',
    },
    'Chooses between vibrato, tremolo and auto-pan. It starts as vibrato.',
  ),
  setting(
    OP.modRange,
    'mod_range',
    'Modulation range',
    'pitch',
    {
      name: 'range',
      codec: U8,
      doc: 'For vibrato, about the semitones at full depth.',
      show: (range) => `depth × ${range}`,
    },
    'Multiplies the modulation depth. It starts at 1.',
  ),
  setting(
    OP.modDelay,
    'mod_delay',
    'Modulation delay',
    'pitch',
    { name: 'delay', codec: U16LE, unit: 'frames', doc: 'A frame is 5.2 ms.', show: showFrames },
    'Holds modulation back at the start of each note. It starts at 0.',
  ),
];

export const SETTINGS: readonly Opcode[] = [
  setting(
    OP.tempo,
    'tempo',
    'Tempo',
    'tempo',
    {
      name: 'tempo',
      codec: U16LE,
      unit: 'BPM',
      doc: 'Quarter notes a minute.',
      show: (tempo) => `${tempo} BPM`,
    },
    'Sets the tempo of the whole song, from any track. It starts at 120.',
    {
      text: 'The console runs 0.02% slower than the number says. Tempo 0 stops the song for good.',
      when: ({ tempo }) => tempo === 0,
    },
  ),
  setting(
    OP.noteWait,
    'notewait',
    'Note-wait',
    'wait',
    switchOperand('notes can overlap', 'each note takes its time'),
    'While note-wait is on, each note holds the track up for its length. While it is off only "wait" takes time, so notes can overlap. Usually written notewait_on or notewait_off.',
    'It starts on, although some descriptions and converters take it to start off.',
  ),
  setting(
    OP.tie,
    'tie',
    'Tie',
    'instrument',
    switchOperand('each note has its own attack', 'notes run into one another'),
    'While tie is on, a note changes the key and velocity of the sounding one without a new attack, and lengths release nothing. It starts off. Usually written tieon or tieoff.',
    "Switching it either way releases the track's notes.",
  ),
  ...MIX,
  ...PITCH,
  ...MODULATION,
  envelope(OP.attack, 'Attack', "Overrides how fast the instrument's notes rise to full level.", (rate) =>
    rate === 127 ? 'instant' : showFrames(attackFrames(rate)),
  ),
  envelope(
    OP.decay,
    'Decay',
    "Overrides how fast the instrument's notes fall to the sustain level.",
    showFall,
  ),
  envelope(OP.sustain, 'Sustain', "Overrides the level at which the instrument's notes are held.", showLevel),
  envelope(
    OP.release,
    'Release',
    "Overrides how fast the instrument's notes fade once they are released.",
    showFall,
  ),
];
