import { toS8 } from '../../../base/bytes';
import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import type { AudioSpec } from '../../../model/format';
import { NOISE_CHANNEL } from '../layout/encoding';
import { ATM2_RATE, CLASSIC_RATE } from '../layout/tuning';
import { type Chip, type Oscillator, stepNoise } from './chip';

export const CLASSIC_FULL_VOLUME = 63;
export const ATM2_FULL_VOLUME = 127;
/** The mixers' resting levels, which are also half their ranges. */
const CLASSIC_REST = 128;
const ATM2_REST = 512;

export const CLASSIC_AUDIO: AudioSpec = {
  sampleRate: CLASSIC_RATE,
  channels: 1,
  hasOffset: true,
  stopsAtEnd: true,
  encodeRaw: (left, _right, count) =>
    Uint8Array.from(left.subarray(0, count), (sample) => (sample + 1) * CLASSIC_REST),
};

export const ATM2_AUDIO: AudioSpec = {
  ...CLASSIC_AUDIO,
  sampleRate: ATM2_RATE,
  encodeRaw(left, _right, count) {
    const view = new DataView(new ArrayBuffer(2 * count));
    for (let i = 0; i < count; i++) view.setUint16(2 * i, (left[i] + 1) * ATM2_REST, true);
    return new Uint8Array(view.buffer);
  },
};

abstract class ChipSynth implements Synth {
  audibleTracks = ALL_TRACKS;

  constructor(
    protected readonly chip: Chip,
    private readonly fullVolume: number,
  ) {}

  get sounding(): boolean {
    return this.chip.oscillators.some(({ volume }) => volume > 0);
  }

  abstract mix(left: Float32Array, right: Float32Array, start: number, count: number): void;

  skip(count: number): void {
    this.advancePhases(count);
    this.chip.noise.skip(count);
  }

  level(track: number): number {
    const moving = this.chip.oscillators.find(
      ({ track: owner, volume, increment }, channel) =>
        owner === track && volume > 0 && (increment > 0 || channel === NOISE_CHANNEL),
    );
    return Math.min(1, (moving?.volume ?? 0) / this.fullVolume);
  }

  protected advancePhases(count: number): void {
    for (let channel = 0; channel < NOISE_CHANNEL; channel++) {
      const oscillator = this.chip.oscillators[channel];
      oscillator.phase = (oscillator.phase + Math.imul(oscillator.increment, count)) & 0xffff;
    }
  }

  protected heardVolume({ track, volume }: Oscillator): number {
    return hasTrack(this.audibleTracks, track) ? volume : 0;
  }
}

/** Pulse, square, triangle and noise, summed in 8 bits. */
export class ClassicSynth extends ChipSynth {
  /** `sawtooth` replaces the triangle, as later releases do by default. */
  constructor(
    chip: Chip,
    private readonly sawtooth: boolean,
  ) {
    super(chip, CLASSIC_FULL_VOLUME);
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const { oscillators, noise } = this.chip;
    const pulse = oscillators[0];
    const square = oscillators[1];
    const ramp = oscillators[2];
    const pulseVolume = this.heardVolume(pulse);
    const squareVolume = this.heardVolume(square);
    const rampVolume = toS8(this.heardVolume(ramp));
    const noiseVolume = this.heardVolume(oscillators[NOISE_CHANNEL]) >> 1;
    let pulsePhase = pulse.phase;
    let squarePhase = square.phase;
    let rampPhase = ramp.phase;
    let register = noise.value;
    for (let i = start; i < start + count; i++) {
      pulsePhase = (pulsePhase + pulse.increment) & 0xffff;
      squarePhase = (squarePhase + square.increment) & 0xffff;
      rampPhase = (rampPhase + ramp.increment) & 0xffff;
      register = stepNoise(register);
      const height = rampPhase >> 8;
      const triangle = 2 * (height < 128 ? height : 255 - height) - 128;
      const sum =
        (pulsePhase >= 0xc000 ? -pulseVolume : pulseVolume) +
        (squarePhase >= 0x8000 ? -squareVolume : squareVolume) +
        (this.sawtooth ? ((height - 128) * rampVolume) >> 8 : 2 * ((triangle * rampVolume) >> 8)) +
        (1 - 2 * (register >> 15)) * noiseVolume;
      left[i] = right[i] = toS8(sum) / CLASSIC_REST;
    }
    noise.value = register;
    this.advancePhases(count);
  }
}

/** Three pulse waves and noise, summed in 10 bits. */
export class Atm2Synth extends ChipSynth {
  constructor(chip: Chip) {
    super(chip, ATM2_FULL_VOLUME);
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const { oscillators, noise } = this.chip;
    const end = start + count;
    const noiseVolume = this.heardVolume(oscillators[NOISE_CHANNEL]);
    let register = noise.value;
    for (let i = start; i < end; i++) {
      register = stepNoise(register);
      const isLow = (((register >> 8) - 1) & 0xff) < 128;
      left[i] = isLow ? -noiseVolume : noiseVolume;
    }
    noise.value = register;

    for (let channel = 0; channel < NOISE_CHANNEL; channel++) {
      const { increment, duty } = oscillators[channel];
      const volume = this.heardVolume(oscillators[channel]);
      let { phase } = oscillators[channel];
      for (let i = start; volume > 0 && i < end; i++) {
        phase = (phase + increment) & 0xffff;
        left[i] += phase >> 8 < duty ? volume : -volume;
      }
    }
    this.advancePhases(count);

    for (let i = start; i < end; i++) {
      left[i] = right[i] = ((left[i] + ATM2_REST) & (2 * ATM2_REST - 1)) / ATM2_REST - 1;
    }
  }
}
