import { MIDI_MAX } from '../dsp/midi-units';
import type { TrackControls } from '../dsp/track-controls';
import { CENTRE_PAN, type Zone } from './zone';

/** 60 dB, in nepers. */
const SIXTY_DB = Math.log(1000);
/** The envelope level at which a voice ends. */
const INAUDIBLE = 0.001;
const VIBRATO_HZ = 5.5;
/** At full modulation. */
const VIBRATO_SEMITONES = 0.5;
const WIDEST_BEND_SEMITONES = 96;
const CUT_SECONDS = 0.02;
const PCM_SCALE = 1 / 32768;

/**
 * One sounding note of the sampler. Its state is a closed form of time, so skipping costs nothing.
 * Mixing hands on fractions in fields: as arguments or results they are allocated, unless the call is inlined.
 */
export class Voice {
  /** Undefined while the voice is free. */
  zone: Zone | undefined;
  /** The handle of its note. */
  note = -1;
  track = 0;
  /** What its velocity scales it by. */
  velocityGain = 0;
  /** From the zone's root key, without the track's bend. */
  semitones = 0;
  /** The part of `semitones` that ties have added. */
  tiedSemitones = 0;
  /** `pedalled`: released, but kept up by the damper. */
  state: 'held' | 'pedalled' | 'released' = 'held';
  /** The envelope's present level. */
  level = 0;
  /** Seconds. */
  private age = 0;
  private releasedFor = 0;
  private release = 0;
  /** In samples of the zone. */
  private position = 0;
  /** Samples of the zone for each sample of output. */
  private step = 0;
  /** The gains that the last block ended on; NaN before the first. */
  private leftGain = NaN;
  private rightGain = NaN;

  constructor(private readonly sampleRate: number) {}

  start(zone: Zone, track: number): void {
    this.zone = zone;
    this.track = track;
    this.semitones = this.tiedSemitones = 0;
    this.age = this.releasedFor = this.position = 0;
    this.state = 'held';
    this.release = zone.release;
    this.level = zone.attack > 0 ? 0 : 1;
    this.leftGain = this.rightGain = NaN;
  }

  /** Fades out as fast as can be without a click. */
  cut(): void {
    this.releasedFor *= CUT_SECONDS / this.release;
    this.release = CUT_SECONDS;
    this.state = 'released';
  }

  /** Whether it was released so lately that a tied note can take it over. */
  get canBeTied(): boolean {
    return this.zone?.loopStart !== undefined && this.releasedFor === 0;
  }

  amplitude(controls: TrackControls): number {
    return this.level * this.velocityGain * controls.gain;
  }

  /** Moves on in silence. If it is mixed again, it fades in. */
  skip(zone: Zone, controls: TrackControls, count: number): void {
    this.tune(zone, controls);
    this.position += count * this.step;
    this.leftGain = this.rightGain = 0;
    this.grow(zone, count);
    if (this.position < zone.length) return;
    if (zone.loopStart === undefined) this.zone = undefined;
    else this.position = zone.loopStart + ((this.position - zone.loopStart) % (zone.length - zone.loopStart));
  }

  /** Adds one short block, over which the pitch holds and the gains move in a straight line. */
  mix(
    zone: Zone,
    controls: TrackControls,
    master: { readonly gain: number },
    left: Float32Array,
    right: Float32Array,
    start: number,
    count: number,
  ): void {
    this.tune(zone, controls);
    const { step } = this;
    const pan = Math.max(-1, Math.min(1, (controls.pan + zone.pan - 2 * CENTRE_PAN) / (CENTRE_PAN - 1)));
    const angle = (Math.PI / 4) * (1 + pan);
    const gain = master.gain * controls.gain * this.velocityGain * PCM_SCALE;
    const leftShare = gain * Math.cos(angle);
    const rightShare = gain * Math.sin(angle);
    const fresh = Number.isNaN(this.leftGain);
    let leftGain = fresh ? leftShare * this.level : this.leftGain;
    let rightGain = fresh ? rightShare * this.level : this.rightGain;
    this.grow(zone, count);
    this.leftGain = leftShare * this.level;
    this.rightGain = rightShare * this.level;
    const leftSlope = (this.leftGain - leftGain) / count;
    const rightSlope = (this.rightGain - rightGain) / count;

    const { pcm, length, loopStart } = zone;
    const afterLast = loopStart === undefined ? 0 : pcm[loopStart];
    let { position } = this;
    for (let i = start; i < start + count; i++) {
      const index = position | 0;
      const next = index + 1 < length ? pcm[index + 1] : afterLast;
      const sample = pcm[index] + (position - index) * (next - pcm[index]);
      left[i] += sample * leftGain;
      right[i] += sample * rightGain;
      leftGain += leftSlope;
      rightGain += rightSlope;
      position += step;
      if (position < length) continue;
      if (loopStart === undefined) {
        this.zone = undefined;
        return;
      }
      position = loopStart + ((position - loopStart) % (length - loopStart));
    }
    this.position = position;
  }

  private tune(zone: Zone, { bend, modulation }: TrackControls): void {
    let semitones = this.semitones + bend;
    if (modulation > 0) {
      semitones +=
        (VIBRATO_SEMITONES * modulation * Math.sin(2 * Math.PI * VIBRATO_HZ * this.age)) / MIDI_MAX;
    }
    const octaves = Math.max(-WIDEST_BEND_SEMITONES, Math.min(WIDEST_BEND_SEMITONES, semitones)) / 12;
    this.step = (zone.sampleRate / this.sampleRate) * (octaves === 0 ? 1 : 2 ** octaves);
  }

  /** Moves the envelope on, and frees the voice once it has died away. */
  private grow({ attack, decay, sustain }: Zone, count: number): void {
    const seconds = count / this.sampleRate;
    this.age += seconds;
    if (this.state === 'released') this.releasedFor += seconds;
    const rising = this.age < attack;
    const held = rising
      ? this.age / attack
      : Math.max(sustain, Math.exp((SIXTY_DB * (attack - this.age)) / decay));
    this.level = this.releasedFor > 0 ? held * Math.exp((-SIXTY_DB * this.releasedFor) / this.release) : held;
    if (rising || this.level >= INAUDIBLE) return;
    this.level = 0;
    this.zone = undefined;
  }
}
