import { type BasicPreset, type BasicSample, GeneratorTypes as G } from 'spessasynth_core';
import { kept } from '../../base/cache';
import { clamp } from '../../base/numbers';
import { MIDI_MAX } from '../../kit/dsp/midi-units';
import type { Recording, Tone } from '../../model/bank-maker';
import type { Envelope } from '../../model/instruments';
import { FULL_FALL_DB } from './units';

/** What each step of a coarse offset counts, in samples. */
const COARSE_STEP = 32_768;
const MIDDLE_C = 60;
/** In absolute cents: about 5 kHz. A filter that is more open than this changes little. */
const OPEN_FILTER = 11_100;
/** Layers that are tuned further apart than this do not stay in step. */
const SAME_PITCH_CENTS = 1;

type Voice = ReturnType<BasicPreset['getVoiceParameters']>[number];

/** One of the zones that a key sounds, with its generators worked out. */
interface Layer extends Omit<Tone, 'key' | 'recording' | 'heldSeconds'> {
  readonly sample: BasicSample;
  readonly start: number;
  readonly end: number;
  readonly loopStart?: number;
  readonly isFiltered: boolean;
}

export type Simplification = 'layers' | 'filter';

function envelopeOf(generators: Int16Array, key: number): Envelope {
  const seconds = (type: number, byKey?: number): number =>
    2 ** (clamp(generators[type] + (byKey ? generators[byKey] * (MIDDLE_C - key) : 0), -12_000, 8000) / 1200);
  const sustain = Math.max(0, generators[G.sustainVolEnv] / 10);
  return {
    attack: seconds(G.attackVolEnv),
    hold: seconds(G.holdVolEnv, G.keyNumToVolEnvHold),
    decay: FULL_FALL_DB / seconds(G.decayVolEnv, G.keyNumToVolEnvDecay),
    sustain: sustain >= FULL_FALL_DB ? Infinity : sustain,
    release: FULL_FALL_DB / seconds(G.releaseVolEnv),
  };
}

function layerOf({ generators, sample }: Voice, playedKey: number): Layer {
  const { length } = sample.getAudioData();
  const moved = (from: number, fine: number, coarse: number): number =>
    clamp(from + generators[fine] + COARSE_STEP * generators[coarse], 0, length);
  const start = moved(0, G.startAddrsOffset, G.startAddrsCoarseOffset);
  const loopStart = Math.max(
    start,
    moved(sample.loopStart, G.startloopAddrsOffset, G.startloopAddrsCoarseOffset),
  );
  const loopEnd = moved(sample.loopEnd, G.endloopAddrsOffset, G.endloopAddrsCoarseOffset);
  const loops = generators[G.sampleModes] % 2 === 1 && loopStart < loopEnd;
  const key = generators[G.keyNum] < 0 ? playedKey : generators[G.keyNum];
  const rootKey = generators[G.overridingRootKey] < 0 ? sample.originalKey : generators[G.overridingRootKey];
  const tuning = 100 * generators[G.coarseTune] + generators[G.fineTune] + sample.pitchCorrection;
  return {
    sample,
    start,
    end: loops ? loopEnd : moved(length, G.endAddrOffset, G.endAddrsCoarseOffset),
    loopStart: loops ? loopStart - start : undefined,
    cents: (key - rootKey) * generators[G.scaleTuning] + tuning,
    gain: 10 ** (-Math.max(0, generators[G.initialAttenuation]) / 200),
    // One envelope for the whole zone lets its keys share a region.
    envelope: envelopeOf(generators, rootKey),
    pan: clamp(64 + (64 * generators[G.pan]) / 500, 0, MIDI_MAX),
    isFiltered: generators[G.initialFilterFc] < OPEN_FILTER,
  };
}

/** As the two sides of a stereo sample are. */
function areInStep(a: Layer, b: Layer): boolean {
  return (
    a.sample.sampleRate === b.sample.sampleRate &&
    Math.abs(a.cents - b.cents) <= SAME_PITCH_CENTS &&
    a.end - a.start === b.end - b.start &&
    a.loopStart === b.loopStart &&
    a.envelope.decay === b.envelope.decay
  );
}

const energyOf = (samples: Float32Array): number => samples.reduce((sum, sample) => sum + sample * sample, 0);

/** The mix keeps the energy of an average layer, though the two sides of a wide sample partly cancel. */
function mixdown(layers: readonly Layer[]): Recording {
  const parts = layers.map(({ sample, start, end }) => sample.getAudioData().subarray(start, end));
  const sum = parts[0].map((_, at) => parts.reduce((total, part) => total + (part[at] || 0), 0));
  const wanted = parts.reduce((total, part) => total + energyOf(part), 0) / parts.length;
  const scale = Math.min(1, Math.sqrt(wanted / energyOf(sum)) || 0);
  return {
    rate: layers[0].sample.sampleRate,
    samples: sum.map((value) => value * scale),
    loopStart: layers[0].loopStart,
  };
}

/** Reads what keys of a SoundFont sound like, as one sample each. */
export class ToneReader {
  private readonly sampleNumbers = new Map<BasicSample, number>();
  private readonly recordings = new Map<string, Recording>();

  /** Undefined if the key is silent. */
  read(
    preset: BasicPreset,
    key: number,
    velocity: number,
    simplified: (what: Simplification) => void,
  ): Omit<Tone, 'heldSeconds'> | undefined {
    const layers = preset
      .getVoiceParameters(key, velocity)
      .map((voice) => layerOf(voice, key))
      .filter(({ start, end, sample }) => start < end && sample.sampleRate > 0)
      .sort((a, b) => b.gain - a.gain);
    const loudest = layers.at(0);
    if (!loudest) return undefined;
    const mixed = layers.filter((layer) => areInStep(loudest, layer));
    if (mixed.length < layers.length) simplified('layers');
    if (loudest.isFiltered) simplified('filter');
    const power = layers.reduce((sum, { gain }) => sum + gain * gain, 0);
    return {
      key,
      recording: kept(this.recordings, mixed.map((layer) => this.nameOf(layer)).join(), () => mixdown(mixed)),
      cents: loudest.cents,
      gain: Math.sqrt(power),
      envelope: loudest.envelope,
      pan: Math.round(layers.reduce((sum, { gain, pan }) => sum + gain * gain * pan, 0) / power),
    };
  }

  private nameOf({ sample, start, end, loopStart }: Layer): string {
    return [kept(this.sampleNumbers, sample, () => this.sampleNumbers.size), start, end, loopStart].join(' ');
  }
}
