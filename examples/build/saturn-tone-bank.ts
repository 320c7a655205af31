import { concatBytes } from '../../core/base/bytes';
import { U16BE, U32BE } from '../../core/kit/listing/codecs';

/** Fields are named and scaled as the chip has them. Those left out make a plain layer at full level. */
export interface LayerPlan {
  /** From -1 to 1. Without any, the layer plays the chip's noise. */
  readonly samples?: ArrayLike<number>;
  readonly bits?: 8 | 16;
  readonly loop?: (typeof LOOP_MODES)[number];
  readonly loopStart?: number;
  readonly keys?: readonly [lowest: number, highest: number];
  /** The key at which it plays at 44100 Hz. May have a fraction. */
  readonly baseKey?: number;
  readonly attack?: number;
  readonly holdsAttack?: boolean;
  readonly waitsForLoop?: boolean;
  readonly decay1?: number;
  readonly decayLevel?: number;
  readonly decay2?: number;
  readonly release?: number;
  readonly keyScaling?: number;
  readonly totalLevel?: number;
  readonly dryLevel?: number;
  readonly pan?: number;
  /** The input of the DSP, and a level from 0 to 7. */
  readonly send?: readonly [input: number, level: number];
  readonly lfo?: {
    readonly speed: number;
    readonly wave: number;
    readonly pitchDepth?: number;
    readonly amplitudeDepth?: number;
    readonly onModWheel?: boolean;
  };
  /** Both inputs come from one layer of the voice. */
  readonly fm?: { readonly depth: number; readonly from: number };
  /** The bytes of an entry for each of the bank's tables. */
  readonly velocityCurve?: readonly number[];
  readonly pitchEnvelope?: readonly number[];
  readonly vibrato?: readonly number[];
}

export interface VoicePlan {
  readonly layers: readonly LayerPlan[];
  readonly bendRange?: number;
  readonly volumeBias?: number;
}

const LOOP_MODES = ['none', 'forward', 'reverse', 'alternating'] as const;
const MIXER_BYTES = 18;
const VOICE_BYTES = 4;
const LAYER_BYTES = 32;
const STRAIGHT_CURVE = [2, 127, 127, 2, 127, 127, 2, 127, 127, 2];

/** Entries without repeats. A bank needs at least one in each table. */
class Table {
  readonly entries: (readonly number[])[];

  constructor(first: readonly number[], others: readonly (readonly number[] | undefined)[]) {
    this.entries = [...new Set([first, ...others.filter((entry) => entry !== undefined)])];
  }

  indexOf(entry: readonly number[] | undefined): number {
    return entry ? this.entries.indexOf(entry) : 0;
  }
}

/** With one sample more, which the chip reads when it interpolates at the end, and an even size. */
function pcmOf({ samples = [], bits = 16, loop = 'none', loopStart = 0 }: LayerPlan): number[] {
  const played = [...Array.from(samples), loop === 'forward' ? samples[loopStart] : 0];
  const bytes = played.flatMap((sample) => U16BE.write(Math.round(sample * 0x7fff)).slice(0, bits / 8));
  return bytes.length % 2 === 0 ? bytes : [...bytes, 0];
}

function layerBytes(layer: LayerPlan, address: number, tableIndexes: readonly number[]): number[] {
  const { samples, lfo, fm, send, baseKey = 60 } = layer;
  const bit = (isSet: unknown, place: number): number => (isSet ? 1 << place : 0);
  const control =
    bit(layer.pitchEnvelope, 15) |
    bit(layer.vibrato, 14) |
    bit(fm && layer.dryLevel !== 0, 13) |
    bit(!samples, 7) |
    (LOOP_MODES.indexOf(layer.loop ?? 'none') << 5) |
    bit(layer.bits === 8, 4);
  const lfoWord = lfo
    ? (lfo.speed << 10) |
      (lfo.wave << 8) |
      ((lfo.pitchDepth ?? 0) << 5) |
      (lfo.wave << 3) |
      (lfo.amplitudeDepth ?? 0)
    : 0;
  const envelope = [
    ((layer.decay2 ?? 0) << 11) |
      ((layer.decay1 ?? 0) << 6) |
      bit(layer.holdsAttack, 5) |
      (layer.attack ?? 31),
    bit(layer.waitsForLoop, 14) |
      ((layer.keyScaling ?? 15) << 10) |
      ((layer.decayLevel ?? 0) << 5) |
      (layer.release ?? 31),
  ];
  return [
    layer.keys ?? [0, 127],
    U32BE.write((control << 16) | address),
    [layer.loopStart ?? 0, samples?.length ?? 0, ...envelope].flatMap((word) => U16BE.write(word)),
    [bit(lfo?.onModWheel, 7), layer.totalLevel ?? 0, (fm?.depth ?? 0) << 4, 0, 0, 0],
    U16BE.write(lfoWord),
    [0, send ? (send[0] << 3) | send[1] : 0, ((layer.dryLevel ?? 7) << 5) | (layer.pan ?? 0)],
    [Math.round(baseKey), Math.round(256 * (Math.round(baseKey) - baseKey))],
    [fm?.from ?? 0, fm?.from ?? 0, ...tableIndexes],
  ].flat();
}

/** A Saturn .TON file whose programs are these voices. A mixer has a byte for each effect return. */
export function buildToneBank(
  voices: readonly VoicePlan[],
  mixers: readonly (readonly number[])[] = [[]],
): Uint8Array {
  const layers = voices.flatMap((voice) => voice.layers);
  const zeros = (count: number): number[] => new Array<number>(count).fill(0);
  const curves = new Table(
    STRAIGHT_CURVE,
    layers.map((layer) => layer.velocityCurve),
  );
  const envelopes = new Table(
    zeros(10),
    layers.map((layer) => layer.pitchEnvelope),
  );
  const vibratos = new Table(
    zeros(4),
    layers.map((layer) => layer.vibrato),
  );
  const tables = [
    mixers.flatMap((mixer) => [...mixer, ...zeros(MIXER_BYTES - mixer.length)]),
    ...[curves, envelopes, vibratos].map(({ entries }) => entries.flat()),
  ];
  const sizes = [
    ...tables.map((table) => table.length),
    ...voices.map((voice) => VOICE_BYTES + LAYER_BYTES * voice.layers.length),
  ];
  let end = 2 * sizes.length;
  const header = sizes.flatMap((size) => U16BE.write((end += size) - size));

  const pcm: number[][] = [];
  const addresses = new Map<string, number>();
  const addressOf = (layer: LayerPlan): number => {
    const bytes = pcmOf(layer);
    const address = addresses.get(bytes.join()) ?? end;
    if (address === end) {
      addresses.set(bytes.join(), address);
      pcm.push(bytes);
      end += bytes.length;
    }
    return address;
  };
  const voiceBytes = voices.flatMap((voice) => [
    [voice.bendRange ?? 2, 0, voice.layers.length - 1, voice.volumeBias ?? 0],
    ...voice.layers.map((layer) =>
      layerBytes(layer, addressOf(layer), [
        curves.indexOf(layer.velocityCurve),
        envelopes.indexOf(layer.pitchEnvelope),
        vibratos.indexOf(layer.vibrato),
      ]),
    ),
  ]);
  return concatBytes([header, ...tables, ...voiceBytes, ...pcm]);
}
