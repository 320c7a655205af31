import { clamp } from '../../../base/numbers';
import type { Region } from '../bank/instruments';
import { NOISE_WAVE, ONE_SHOT, type Wave } from '../bank/wave';
import {
  attackStep,
  ENVELOPE_FLOOR,
  ENVELOPE_SHIFT,
  FLOOR,
  GAIN,
  LFO_PERIOD,
  LFO_STEP,
  LOUDNESS,
  PITCH_PER_SEMITONE,
  SILENT,
  SINE,
  squaredLevel,
  timerFor,
} from '../layout/driver-tables';
import type { Channel } from './channel';
import { Sweep } from './sweep';

/** The length of a voice that no count of ticks releases. */
export const HELD = -1;
export const MOD_TARGET = { pitch: 0, volume: 1, pan: 2 } as const;
const RELEASED_PRIORITY = 1;

const ATTACK = 0;
const DECAY = 1;
const SUSTAIN = 2;
const RELEASE = 3;

/** A track, as its voices see it. */
export interface VoiceOwner {
  readonly index: number;
  /** Oldest first. */
  readonly voices: Voice[];
  readonly panOffset: number;
  readonly bend: number;
  readonly bendRange: number;
  readonly modTarget: number;
  readonly modDepth: number;
  readonly modRange: number;
  readonly modSpeed: number;
  readonly modDelay: number;
}

/** The driver's side of a channel: one note, with its envelope, sweep and modulation. */
export class Voice {
  isActive = false;
  /** Changes whenever the voice ends, which tells a note from a later one on the same channel. */
  generation = 0;
  priority = 0;
  /** Among voices of one priority, the quietest is taken for a new note. */
  loudness = 0;
  key = 0;
  velocity = 0;
  /** Ticks until its release, or HELD. */
  length = HELD;
  attackRate = 0;
  decayRate = 0;
  sustainLevel = 0;
  releaseRate = 0;
  readonly sweep = new Sweep();

  private owner: VoiceOwner | undefined;
  private track = 0;
  private wave: Wave = NOISE_WAVE;
  private rootKey = 0;
  private regionPan = 0;
  private stage = ATTACK;
  private envelope = 0;
  private modPhase = 0;
  private modWaited = 0;

  // Copied from the track each frame, until the release.
  private trackLevel = 0;
  private bendPitch = 0;
  private panOffset = 0;
  private modTarget = 0;
  private modStrength = 0;
  private modSpeed = 0;
  private modDelay = 0;

  // Worked out in one frame, and handed to the hardware in the next.
  private mustStart = false;
  private mustStop = false;
  private gain = 0;
  private pitch = 0;
  private timer = 0;
  private pan = 0;

  constructor(private readonly channel: Channel) {}

  /** Whether it sounds until something else stops it. */
  get isEndless(): boolean {
    return this.stage !== RELEASE && this.length === HELD && this.wave.loopStart !== ONE_SHOT;
  }

  /** Cuts off whatever it was playing, to make way for a new note. */
  take(): void {
    this.free();
    this.loudness = LOUDNESS[0];
  }

  start(owner: VoiceOwner, region: Region, wave: Wave): void {
    this.isActive = this.mustStart = true;
    this.owner = owner;
    this.track = owner.index;
    owner.voices.push(this);
    this.wave = wave;
    this.rootKey = region.rootKey;
    this.regionPan = region.pan;
    this.attackRate = region.attackRate;
    this.decayRate = region.decayRate;
    this.sustainLevel = region.sustainLevel;
    this.releaseRate = region.releaseRate;
    this.stage = ATTACK;
    this.envelope = ENVELOPE_FLOOR;
    this.modPhase = this.modWaited = 0;
    this.sweep.followsTicks = false;
  }

  tick(): void {
    if (this.length > 0) this.length--;
    if (this.sweep.followsTicks) this.sweep.advance(1);
  }

  follow(track: VoiceOwner, trackLevel: number): void {
    if (this.stage === RELEASE) return;
    this.trackLevel = trackLevel;
    this.bendPitch = (track.bend * track.bendRange * PITCH_PER_SEMITONE) >> 7;
    this.panOffset = track.panOffset;
    this.modTarget = track.modTarget;
    this.modStrength = track.modDepth * track.modRange;
    this.modSpeed = track.modSpeed;
    this.modDelay = track.modDelay;
  }

  release(): void {
    this.stage = RELEASE;
    this.priority = RELEASED_PRIORITY;
  }

  /** Leaves its track, and rings on. */
  disown(): void {
    this.owner?.voices.splice(this.owner.voices.indexOf(this), 1);
    this.owner = undefined;
  }

  /** Gives the hardware what the last frame worked out. */
  handOver(): void {
    const { channel } = this;
    if (this.mustStop) channel.isPlaying = this.mustStop = false;
    if (!this.isActive) return;
    channel.timer = this.timer;
    channel.setVolume(this.gain, this.pan);
    if (!this.mustStart) return;
    this.mustStart = false;
    channel.track = this.track;
    channel.start(this.wave);
  }

  /** One frame's work for an active voice. */
  update(): void {
    if (!this.mustStart && !this.channel.isPlaying) {
      this.free();
      return;
    }
    this.advanceEnvelope();
    const swing = this.advanceModulation();
    let level = squaredLevel(this.velocity) + (this.envelope >> ENVELOPE_SHIFT) + this.trackLevel;
    let pitch = (this.key - this.rootKey) * PITCH_PER_SEMITONE + this.sweep.offset + this.bendPitch;
    let pan = this.regionPan + this.panOffset;
    if (!this.sweep.followsTicks) this.sweep.advance(1);
    if (this.modTarget === MOD_TARGET.pitch) pitch += swing >> 8;
    else if (this.modTarget === MOD_TARGET.pan) pan += swing >> 8;
    else if (this.modTarget === MOD_TARGET.volume && level > SILENT) level += (swing * 60) >> 14;

    if (this.stage === RELEASE && level <= FLOOR) {
      this.free();
      return;
    }
    const attenuation = 0 - clamp(level, FLOOR, 0);
    this.loudness = LOUDNESS[attenuation];
    this.gain = GAIN[attenuation];
    if (pitch !== this.pitch || this.mustStart) this.tune(pitch);
    this.pan = clamp(pan, 0, 127);
  }

  private tune(pitch: number): void {
    this.pitch = pitch;
    this.timer = timerFor(this.wave.timer, pitch);
    if (this.wave.kind === 'square') this.timer &= ~3;
  }

  private free(): void {
    this.disown();
    this.isActive = this.mustStart = false;
    this.mustStop = true;
    this.priority = this.loudness = 0;
    this.generation++;
  }

  private advanceEnvelope(): void {
    if (this.stage === ATTACK) {
      this.envelope = attackStep(this.envelope, this.attackRate);
      if (this.envelope === 0) this.stage = DECAY;
    } else if (this.stage === DECAY) {
      const sustain = this.sustainLevel << ENVELOPE_SHIFT;
      this.envelope = Math.max(sustain, this.envelope - this.decayRate);
      if (this.envelope === sustain) this.stage = SUSTAIN;
    } else if (this.stage === RELEASE) {
      this.envelope -= this.releaseRate;
    }
  }

  private advanceModulation(): number {
    if (this.modWaited < this.modDelay) {
      this.modWaited++;
      return 0;
    }
    const swing = Math.imul(SINE[this.modPhase >> 8], this.modStrength);
    this.modPhase = (this.modPhase + this.modSpeed * LFO_STEP) & (LFO_PERIOD - 1);
    return swing;
  }
}
