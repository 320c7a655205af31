import { concatBytes } from '../../core/base/bytes';
import { clamp } from '../../core/base/numbers';
import { REVERB_MODE } from '../../core/formats/psx/layout/messages';
import { BLOCK_BYTES, BLOCK_SAMPLES, FILTERS, FLAG, LARGEST_SHIFT } from '../../core/formats/psx/synth/adpcm';
import { U16LE, U32LE } from '../../core/kit/listing/codecs';

export interface SamplePlan {
  /** From -1 to 1. */
  readonly values: readonly number[];
  /** A multiple of 28, like the length of a sample that has one. */
  readonly loopStart?: number;
  /** The key at which it plays at 44100 Hz. May have a fraction. */
  readonly baseKey: number;
}

/** Rates are the chip's: a shift, and for attack and sustain two more bits of step. Higher is slower. */
export interface EnvelopePlan {
  readonly attack?: number;
  readonly decay?: number;
  readonly sustainLevel?: number;
  /** Makes the sustain fall exponentially at this rate. */
  readonly fade?: number;
  /** Exponential. */
  readonly release?: number;
}

export interface TonePlan {
  readonly sample: SamplePlan;
  readonly keys?: readonly [lowest: number, highest: number];
  readonly volume?: number;
  readonly pan?: number;
  readonly priority?: number;
  /** Whether it goes to the reverb. */
  readonly isSent?: boolean;
  /** In 16ths of a semitone. */
  readonly detune?: number;
  readonly bend?: readonly [down: number, up: number];
  readonly envelope?: EnvelopePlan;
}

export interface ProgramPlan {
  readonly number: number;
  readonly tones: readonly TonePlan[];
  readonly volume?: number;
  readonly pan?: number;
}

interface Block {
  readonly settings: number;
  readonly nibbles: readonly number[];
  readonly history: readonly [last: number, beforeLast: number];
  readonly error: number;
}

function encodeBlock(
  wanted: readonly number[],
  history: Block['history'],
  filter: number,
  shift: number,
): Block {
  let [last, beforeLast] = history;
  let error = 0;
  const nibbles = wanted.map((value) => {
    const prediction = (last * FILTERS[filter][0] + beforeLast * FILTERS[filter][1] + 32) >> 6;
    const nibble = clamp(Math.round((value - prediction) / (4096 >> shift)), -8, 7);
    [last, beforeLast] = [clamp(prediction + nibble * (4096 >> shift), -32768, 32767), last];
    error += (last - value) ** 2;
    return nibble & 0x0f;
  });
  return { settings: (filter << 4) | shift, nibbles, history: [last, beforeLast], error };
}

/** Tries every filter and shift on each block. */
function encodeSample({ values, loopStart }: SamplePlan): number[] {
  const bytes: number[] = [];
  let history: Block['history'] = [0, 0];
  for (let start = 0; start < values.length; start += BLOCK_SAMPLES) {
    const wanted = Array.from({ length: BLOCK_SAMPLES }, (_, i) =>
      Math.round(32767 * (values.at(start + i) ?? 0)),
    );
    // A loop is entered with two different histories, so its first block must depend on neither.
    const filters = start === loopStart ? [0] : [...FILTERS.keys()];
    const attempts: Block[] = filters.flatMap((filter) =>
      Array.from({ length: LARGEST_SHIFT + 1 }, (_, shift) => encodeBlock(wanted, history, filter, shift)),
    );
    const best = attempts.reduce((a, b) => (b.error < a.error ? b : a));
    const ending = FLAG.last | (loopStart === undefined ? 0 : FLAG.repeat);
    const flags =
      (start === loopStart ? FLAG.loopStart : 0) | (start + BLOCK_SAMPLES >= values.length ? ending : 0);
    bytes.push(best.settings, flags);
    for (let i = 0; i < BLOCK_BYTES - 2; i++)
      bytes.push(best.nibbles[2 * i] | (best.nibbles[2 * i + 1] << 4));
    history = best.history;
  }
  return bytes;
}

function envelopeBytes({
  attack = 0,
  decay = 15,
  sustainLevel = 15,
  fade,
  release = 8,
}: EnvelopePlan): number[] {
  const sustain = fade === undefined ? 0x7f << 6 : 0xc000 | (fade << 6);
  return [
    ...U16LE.write((attack << 8) | (decay << 4) | sustainLevel),
    ...U16LE.write(sustain | 0x20 | release),
  ];
}

function toneBytes(tone: TonePlan, program: number, sampleNumber: number): number[] {
  const { sample, keys = [0, 127], volume = 127, pan = 64, priority = 0, detune = 0, bend = [2, 2] } = tone;
  const sixteenths = Math.round(16 * sample.baseKey) - detune;
  const centreKey = Math.ceil(sixteenths / 16);
  return [
    ...[
      priority,
      tone.isSent ? REVERB_MODE : 0,
      volume,
      pan,
      centreKey,
      8 * (16 * centreKey - sixteenths),
      ...keys,
    ],
    ...[0, 0, 0, 0, ...bend, 0, 0],
    ...envelopeBytes(tone.envelope ?? {}),
    ...U16LE.write(program),
    ...U16LE.write(sampleNumber),
  ];
}

/** A VAB file. The programs must be in order of number. */
export function buildVab(programs: readonly ProgramPlan[], bankVolume = 127): Uint8Array {
  const tones = programs.flatMap((program) => program.tones);
  const samples = [...new Set(tones.map(({ sample }) => sample))];
  const bodies = samples.map(encodeSample);
  const toneBlocks = 32 + 128 * 16;
  const sizeTable = toneBlocks + 512 * programs.length;
  const file = concatBytes([new Uint8Array(sizeTable + 512), ...bodies]);
  file.set(Array.from('pBAV', (letter) => letter.charCodeAt(0)));
  file.set(
    [7, 0, file.length].flatMap((value) => U32LE.write(value)),
    4,
  );
  file.set(
    [programs.length, tones.length, samples.length].flatMap((value) => U16LE.write(value)),
    18,
  );
  file.set([bankVolume, 64], 24);
  programs.forEach(({ number, tones: own, volume = 127, pan = 64 }, block) => {
    file.set([own.length, volume, 0, 0, pan], 32 + 16 * number);
    own.forEach((tone, index) => {
      file.set(
        toneBytes(tone, number, samples.indexOf(tone.sample) + 1),
        toneBlocks + 512 * block + 32 * index,
      );
    });
  });
  bodies.forEach((body, index) => file.set(U16LE.write(body.length / 8), sizeTable + 2 * (index + 1)));
  return file;
}
