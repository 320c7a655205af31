import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import type { Channel } from '../channel';
import { DRIVER } from '../settings';
import { applyVelocityCurve } from './loudness';
import { Slot } from './slot';
import { waveOf } from './wave';

const SLOT_COUNT = 32;

/** Gives the slots of one note their modulators. */
function connect(slots: readonly Slot[]): void {
  const offering = (index: number): Slot | undefined =>
    slots.find(({ layer }) => layer.index === index && layer.offersOutput);
  for (const slot of slots) {
    const { fmDepth, modulators } = slot.layer;
    if (fmDepth === 0) continue;
    slot.firstModulator = offering(modulators[0].layer);
    slot.secondModulator = offering(modulators[1].layer);
    for (const part of [slot, slot.firstModulator, slot.secondModulator]) if (part) part.usesFm = true;
  }
}

/** The driver's voice handling and the SCSP's dry output. */
export class ToneSynth implements Synth {
  audibleTracks = ALL_TRACKS;
  /** The first `slotCount` are in use, oldest first. */
  private readonly slots: Slot[] = [];
  private slotCount = 0;
  /** Scratch space for `mix`, which must not allocate. */
  private readonly fmSlots: Slot[] = [];

  constructor(
    private readonly songVolume: number,
    private readonly driver: number,
  ) {}

  get sounding(): boolean {
    return this.slotCount > 0;
  }

  /** Oldest first. */
  activeSlots(): Slot[] {
    return this.slots.slice(0, this.slotCount);
  }

  noteOn(channel: Channel, key: number, velocity: number): void {
    const { bank, voice } = channel;
    if (!bank || !voice) return;
    const usesOldFormula =
      this.driver === DRIVER.guess ? bank.needsOldDriver : this.driver === DRIVER.version1;
    const { songVolume } = this;
    const { volumeBias, bendRange } = voice;
    const started = voice.layers
      .filter((layer) => key >= layer.lowestKey && key <= layer.highestKey)
      .slice(-SLOT_COUNT)
      .map((layer) => {
        const loudness = applyVelocityCurve(layer.velocityCurve, velocity & 0x7f);
        const wave = waveOf(bank.bytes, layer.sample);
        return new Slot(
          { layer, key, wave, loudness, volumeBias, bendRange, usesOldFormula, songVolume },
          channel,
        );
      });
    connect(started);
    for (const slot of started) {
      if (slot.isDone) continue;
      if (this.slotCount === SLOT_COUNT)
        this.remove(
          Math.max(
            0,
            this.slots.findIndex((old) => old.isReleased),
          ),
        );
      this.fmSlots[this.slotCount] = this.slots[this.slotCount] = slot;
      this.slotCount++;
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
    const end = start + count;
    left.fill(0, start, end);
    right.fill(0, start, end);
    let fmCount = 0;
    for (let i = 0; i < this.slotCount; i++) {
      const slot = this.slots[i];
      slot.catchUp();
      if (!hasTrack(this.audibleTracks, slot.channel.index)) slot.advance(count);
      else if (slot.usesFm) this.fmSlots[fmCount++] = slot;
      else this.mixSlot(slot, left, right, start, end);
    }
    for (let at = start; at < end && fmCount > 0;) {
      at = this.mixSteadyFm(fmCount, left, right, at, end);
      fmCount = keepUnfinished(this.fmSlots, fmCount);
    }
    this.slotCount = keepUnfinished(this.slots, this.slotCount);
    for (let i = start; i < end; i++) {
      if (Math.abs(left[i]) > 1) left[i] = Math.sign(left[i]);
      if (Math.abs(right[i]) > 1) right[i] = Math.sign(right[i]);
    }
  }

  skip(count: number): void {
    for (let i = 0; i < this.slotCount; i++) this.slots[i].skip(count);
    this.slotCount = keepUnfinished(this.slots, this.slotCount);
  }

  level(track: number): number {
    let sum = 0;
    for (let i = 0; i < this.slotCount; i++)
      if (this.slots[i].channel.index === track) sum += this.slots[i].amplitude;
    return Math.min(1, sum);
  }

  private mixSlot(slot: Slot, left: Float32Array, right: Float32Array, start: number, end: number): void {
    for (let at = start; at < end && !slot.isDone;) {
      const run = Math.min(end - at, slot.steadyFor);
      slot.addSteady(left, right, at, at + run);
      slot.advance(run);
      at += run;
    }
  }

  /** Mixes the FM slots, a sample of each in turn, for as long as all are steady. Returns where it got to. */
  private mixSteadyFm(
    count: number,
    left: Float32Array,
    right: Float32Array,
    start: number,
    end: number,
  ): number {
    const { fmSlots } = this;
    let run = end - start;
    for (let i = 0; i < count; i++) run = Math.min(run, fmSlots[i].steadyFor);
    for (let ahead = 0; ahead < run; ahead++) {
      for (let i = 0; i < count; i++) {
        fmSlots[i].modulate(ahead);
        fmSlots[i].addModulated(left, right, start + ahead);
      }
    }
    for (let i = 0; i < count; i++) fmSlots[i].advance(run);
    return start + run;
  }

  private remove(index: number): void {
    this.slots[index].silence();
    this.slots.copyWithin(index, index + 1, this.slotCount--);
  }
}

/** Closes up the first `count` slots over those that are done, and returns how many are left. */
function keepUnfinished(slots: Slot[], count: number): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (slots[i].isDone) slots[i].silence();
    else slots[kept++] = slots[i];
  }
  return kept;
}
