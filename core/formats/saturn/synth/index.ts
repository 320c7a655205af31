import { NO_SEND, sharedBuses } from '../../../kit/dsp/buses';
import { copyClipped } from '../../../kit/dsp/clip';
import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import type { ToneBank } from '../bank/tone-bank';
import { waveOf } from '../bank/wave';
import { DRIVER } from '../layout/settings';
import type { Channel } from './channel';
import { EffectPath } from './effects';
import { connectOperators, type Operator } from './fm';
import { applyVelocityCurve, masterGainOf } from './loudness';
import { Slot } from './slot';

const SLOT_COUNT = 32;

/** The driver's voice handling and the SCSP's output. */
export class ToneSynth implements Synth {
  audibleTracks = ALL_TRACKS;
  /** The first `slotCount` are in use, oldest first. */
  private readonly slots: Slot[] = [];
  private slotCount = 0;
  /** Scratch space for `mix`, which must not allocate. */
  private readonly operators = new Array<Operator>(SLOT_COUNT);
  private readonly songVolume: number;
  private readonly driver: number;
  private readonly masterGain: number;
  /** Samples so far. */
  private time = 0;

  constructor(
    { songVolume, driver, masterVolume }: Readonly<Record<string, number>>,
    readonly effects = new EffectPath(),
  ) {
    this.songVolume = Math.round(songVolume);
    this.driver = Math.round(driver);
    this.masterGain = masterGainOf(masterVolume);
  }

  get sounding(): boolean {
    return this.slotCount > 0 || this.effects.isRinging;
  }

  /** Whether a channel that plays from this bank is to be treated as drivers 1.x do. */
  hasOldDriver(bank: ToneBank | undefined): boolean {
    return this.driver === DRIVER.guess ? (bank?.needsOldDriver ?? false) : this.driver === DRIVER.version1;
  }

  /** Oldest first. */
  activeSlots(): Slot[] {
    return this.slots.slice(0, this.slotCount);
  }

  noteOn(channel: Channel, key: number, velocity: number): void {
    const { bank, voice } = channel;
    if (!bank || !voice) return;
    const usesOldFormula = this.hasOldDriver(bank);
    const { songVolume, time } = this;
    const { volumeBias, bendRange } = voice;
    const started = voice.layers
      .filter((layer) => key >= layer.lowestKey && key <= layer.highestKey)
      .slice(-SLOT_COUNT)
      .map((layer) => {
        const loudness = applyVelocityCurve(layer.velocityCurve, velocity & 0x7f);
        const wave = waveOf(bank.bytes, layer.sample);
        return new Slot(
          { layer, key, wave, loudness, volumeBias, bendRange, usesOldFormula, songVolume, time },
          channel,
        );
      });
    for (const slot of connectOperators(started)) {
      if (slot.isDone) continue;
      if (this.slotCount === SLOT_COUNT) this.freeOneSlot();
      this.slots[this.slotCount++] = slot;
    }
  }

  /** Releases every note of this key, unless the damper holds it. */
  noteOff(channel: Channel, key: number): void {
    this.onChannel(channel, (slot) => {
      if (slot.start.key !== key) return;
      if (channel.damper) slot.isSustained = true;
      else slot.release();
    });
  }

  releaseAll(): void {
    for (let i = 0; i < this.slotCount; i++) this.slots[i].release();
  }

  onChannel(channel: Channel, act: (slot: Slot) => void): void {
    for (let i = 0; i < this.slotCount; i++) if (this.slots[i].channel === channel) act(this.slots[i]);
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const buses = sharedBuses();
    for (let at = start, end = start + count; at < end;) {
      const run = Math.min(end - at, this.effects.steadyFor);
      this.mixBlock(run);
      copyClipped(buses.left, left, at, run, this.masterGain);
      copyClipped(buses.right, right, at, run, this.masterGain);
      at += run;
    }
  }

  skip(count: number): void {
    for (let i = 0; i < this.slotCount; i++) this.slots[i].skip(count);
    this.dropFinished();
    this.effects.skip(count);
    this.time += count;
  }

  level(track: number): number {
    let sum = 0;
    for (let i = 0; i < this.slotCount; i++)
      if (this.slots[i].channel.index === track) sum += this.slots[i].amplitude;
    return Math.min(1, sum);
  }

  private mixBlock(count: number): void {
    const { effects } = this;
    const { left, right } = sharedBuses();
    left.fill(0, 0, count);
    right.fill(0, 0, count);
    for (let i = 0; i < this.slotCount; i++) {
      const slot = this.slots[i];
      const isAudible = hasTrack(this.audibleTracks, slot.channel.index);
      slot.send = isAudible && slot.layer.sendLevel > 0 ? effects.sendTo(slot.layer.sendInput) : NO_SEND;
      if (!isAudible) slot.skip(count);
      else if (!slot.operator) slot.mix(i, count);
    }
    for (let at = 0; at < count;) at += this.mixFmBlock(at, count - at);
    effects.addTo(left, right, count);
    this.dropFinished();
    this.time += count;
  }

  /** Mixes the slots that take part in FM side by side, for as long as all are steady. Returns how long that is. */
  private mixFmBlock(start: number, most: number): number {
    const { operators } = this;
    let count = 0;
    let run = most;
    for (let i = 0; i < this.slotCount; i++) {
      const slot = this.slots[i];
      if (!slot.operator || slot.isDone || !hasTrack(this.audibleTracks, slot.channel.index)) continue;
      slot.catchUp();
      operators[count++] = slot.operator;
      run = Math.min(run, slot.steadyFor, slot.operator.longestBlock);
    }
    for (let i = 0; i < count; i++) operators[i].render(run);
    for (let i = 0; i < count; i++) {
      const { slot, output } = operators[i];
      operators[i].finishBlock(start, run);
      slot.advance(run);
      if (slot.isDone) output.fill(0);
    }
    return run;
  }

  /** Takes the oldest released slot, or else the oldest of all. */
  private freeOneSlot(): void {
    const { slots } = this;
    const released = slots.findIndex((slot) => slot.isReleased);
    const [taken] = slots.splice(Math.max(0, released), 1);
    taken.operator?.output.fill(0);
    this.slotCount--;
  }

  private dropFinished(): void {
    const { slots } = this;
    let kept = 0;
    for (let i = 0; i < this.slotCount; i++) {
      if (slots[i].isDone) slots[i].operator?.output.fill(0);
      else slots[kept++] = slots[i];
    }
    this.slotCount = kept;
  }
}
