import { toS8, u16beAt, u32beAt } from '../../../base/bytes';

export const LAYER_BYTES = 32;
export const LOOP_MODE = { none: 0, forward: 1, reverse: 2, alternating: 3 } as const;
export const SOURCE = { memory: 0, noise: 1 } as const;

/** The chip takes a smaller MDL for none. */
const LEAST_FM_DEPTH = 5;

export interface SampleSpec {
  readonly source: number;
  /** Bytes from the start of the bank. */
  readonly offset: number;
  readonly bytesPerSample: 1 | 2;
  /** Flipped in each sample, taken as a signed 16-bit number. */
  readonly flippedBits: number;
  readonly loopMode: number;
  /** Samples. The end is that of the loop and of the sample. */
  readonly loopStart: number;
  readonly end: number;
}

/** Rates are 0-31, and 0 is no movement. */
export interface EnvelopeSpec {
  readonly attackRate: number;
  readonly decay1Rate: number;
  readonly decay2Rate: number;
  readonly releaseRate: number;
  /** Where the first decay ends, in steps of 3 dB. */
  readonly decayLevel: number;
  /** 15 is none. */
  readonly keyRateScaling: number;
  readonly holdsAttack: boolean;
  /** The first decay waits until the sample has reached its loop. */
  readonly waitsForLoop: boolean;
}

export interface LfoSpec {
  readonly speed: number;
  readonly pitchWave: number;
  readonly pitchDepth: number;
  readonly amplitudeWave: number;
  readonly amplitudeDepth: number;
  readonly waitsForModWheel: boolean;
  /** It is reset for each note. Otherwise it runs freely. */
  readonly restarts: boolean;
}

export interface ModulatorSpec {
  /** Of the same voice. */
  readonly layer: number;
  readonly takesOlderSample: boolean;
}

/** What one of the chip's slots is to play. */
export interface Layer {
  /** In its voice. */
  readonly index: number;
  readonly lowestKey: number;
  readonly highestKey: number;
  readonly baseKey: number;
  /** 1/256 semitone. */
  readonly fineTune: number;
  readonly sample: SampleSpec;
  readonly envelope: EnvelopeSpec;
  readonly lfo: LfoSpec;
  /** TL: attenuation in steps of 0.375 dB. */
  readonly totalLevel: number;
  /** DISDL, 0-7, and DIPAN, 0-31. */
  readonly dryLevel: number;
  readonly pan: number;
  /** IMXL, 0-7, and ISEL: how much of it goes to which input of the DSP. */
  readonly sendLevel: number;
  readonly sendInput: number;
  /** SDIR: neither envelope nor level applies. */
  readonly isDirect: boolean;
  /** Only modulates other layers, so velocity and volume leave its level alone. */
  readonly isPureModulator: boolean;
  readonly offersOutput: boolean;
  /** MDL; 0 is no FM. */
  readonly fmDepth: number;
  readonly modulators: readonly [ModulatorSpec, ModulatorSpec];
  /** Bytes of the bank's tables. The last two are absent if the layer has them switched off. */
  readonly velocityCurve: Uint8Array | undefined;
  readonly pitchEnvelope: Uint8Array | undefined;
  readonly vibrato: Uint8Array | undefined;
}

/** Each gives an entry by its number, or undefined if the table has none. */
export type LayerTables = Record<
  'velocityCurve' | 'pitchEnvelope' | 'vibrato',
  (index: number) => Uint8Array | undefined
>;

export const field = (word: number, lowestBit: number, width: number): number =>
  (word >> lowestBit) & ((1 << width) - 1);
export const flag = (word: number, bit: number): boolean => field(word, bit, 1) === 1;

function readSample(bytes: Uint8Array): SampleSpec {
  const control = u16beAt(bytes, 2);
  const bytesPerSample = flag(control, 4) ? 1 : 2;
  const address = field(u32beAt(bytes, 2), 0, 20);
  return {
    source: field(control, 7, 2),
    offset: address - (address % bytesPerSample),
    bytesPerSample,
    flippedBits: (flag(control, 9) ? 0x7fff : 0) | (flag(control, 10) ? ~0x7fff : 0),
    loopMode: field(control, 5, 2),
    loopStart: u16beAt(bytes, 6),
    end: u16beAt(bytes, 8),
  };
}

function readEnvelope(first: number, second: number): EnvelopeSpec {
  return {
    attackRate: field(first, 0, 5),
    holdsAttack: flag(first, 5),
    decay1Rate: field(first, 6, 5),
    decay2Rate: field(first, 11, 5),
    releaseRate: field(second, 0, 5),
    decayLevel: field(second, 5, 5),
    keyRateScaling: field(second, 10, 4),
    waitsForLoop: flag(second, 14),
  };
}

function readLfo(word: number, waitsForModWheel: boolean): LfoSpec {
  return {
    speed: field(word, 10, 5),
    pitchWave: field(word, 8, 2),
    pitchDepth: field(word, 5, 3),
    amplitudeWave: field(word, 3, 2),
    amplitudeDepth: field(word, 0, 3),
    waitsForModWheel,
    restarts: flag(word, 15),
  };
}

const readModulator = (byte: number): ModulatorSpec => ({
  layer: byte & 0x7f,
  takesOlderSample: flag(byte, 7),
});

/** `bytes` are the layer's own. */
export function readLayer(bytes: Uint8Array, index: number, tables: LayerTables): Layer {
  const dryLevel = field(bytes[24], 5, 3);
  const sendLevel = field(bytes[23], 0, 3);
  const fmDepth = field(bytes[16], 4, 4);
  return {
    index,
    lowestKey: bytes[0],
    highestKey: bytes[1],
    baseKey: bytes[25] & 0x7f,
    fineTune: toS8(bytes[26]),
    sample: readSample(bytes),
    envelope: readEnvelope(u16beAt(bytes, 10), u16beAt(bytes, 12)),
    lfo: readLfo(u16beAt(bytes, 20), flag(bytes[14], 7)),
    totalLevel: bytes[15],
    dryLevel,
    pan: field(bytes[24], 0, 5),
    sendLevel,
    sendInput: field(bytes[23], 3, 4),
    isDirect: flag(bytes[14], 0),
    isPureModulator: !flag(bytes[2], 5) && dryLevel === 0 && sendLevel === 0,
    offersOutput: !flag(bytes[14], 1),
    fmDepth: fmDepth < LEAST_FM_DEPTH ? 0 : fmDepth,
    modulators: [readModulator(bytes[27]), readModulator(bytes[28])],
    velocityCurve: tables.velocityCurve(bytes[29]),
    pitchEnvelope: flag(bytes[2], 7) ? tables.pitchEnvelope(bytes[30]) : undefined,
    vibrato: flag(bytes[2], 6) ? tables.vibrato(bytes[31]) : undefined,
  };
}
