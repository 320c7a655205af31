import { toS16, toS8 } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';
import { CHANNEL_COUNT } from '../layout/encoding';
import { CLASSIC_TUNING, HIGHEST_NOTE, nearestNote } from '../layout/tuning';
import { SHORTEST_LONG_WAIT } from '../opcodes/classic';
import { NOTE_CUT, PER_NOTE, TARGET, TWO_STAGES, UNLIMITED } from './effects';
import type { Machine } from './machine';
import { FIRST_WAIT, TrackChannel } from './track-channel';

const INCREMENTS = CLASSIC_TUNING.increments;
/** In the mode of a slide or an LFO. */
const ON_PITCH = 0x40;

export interface ClassicRules {
  /** Whether it follows the releases after 1.2.6. */
  readonly later: boolean;
  /** Gives the four channels their restart tracks. */
  setRestartTracks(tracks: readonly number[]): void;
}

export class ClassicChannel extends TrackChannel {
  protected readonly fewestPlays = 1;

  constructor(
    machine: Machine,
    track: number,
    voice: number,
    private readonly rules: ClassicRules,
  ) {
    super(machine, track, voice);
  }

  protected runEffects(): void {
    const { reseed, glissando, slide, arpeggio, lfo } = this.effects;
    if (reseed.mode !== 0) this.runReseed();
    if (glissando.mode !== 0 && glissando.elapse()) {
      this.note = clamp((this.note + (glissando.mode & 0x80 ? -1 : 1)) & 0xff, 1, HIGHEST_NOTE);
      this.oscillator.increment = INCREMENTS[this.note];
    }
    if (slide.step !== 0) {
      if (slide.count === 0) this.move(slide.target, slide.step, (slide.mode & UNLIMITED) === 0);
      slide.elapse();
    }
    if (arpeggio.on && this.note !== 0 && arpeggio.elapse()) this.stepArpeggio();
    if (lfo.depth !== 0) this.move(lfo.target, lfo.advance(), true);
  }

  protected execute(byte: number): void {
    if (byte <= HIGHEST_NOTE) this.playNote(byte);
    else if (byte < FIRST_WAIT) this.executeEffect(byte);
    else this.executeFlow(byte);
  }

  protected longWait(): void {
    this.wait = (this.faultyOperand() + SHORTEST_LONG_WAIT) & 0xffff;
  }

  protected dataBlock(): void {
    if (this.rules.later) return;
    const length = this.faultyOperand() & 0xffff;
    this.position += length;
  }

  protected endOfFirstTrack(): void {
    this.jumpBack();
  }

  /** Release 1.2.6 does not move past a one-byte length. What it does with a longer one cannot be reproduced. */
  private faultyOperand(): number {
    const start = this.position;
    const value = this.variableLengthOperand();
    if (!this.rules.later && this.position === start + 1) this.position = start;
    return value;
  }

  private playNote(byte: number): void {
    const { slide, arpeggio } = this.effects;
    this.note = byte === 0 ? 0 : (byte + this.transpose) & 0xff;
    this.oscillator.increment = this.incrementOf(this.note);
    if (slide.mode === 0) this.oscillator.volume = this.savedVolume;
    if (arpeggio.mode & PER_NOTE) arpeggio.rewind();
    this.announceNote(byte, this.note);
  }

  private executeEffect(byte: number): void {
    const { reseed, glissando, slide, arpeggio, lfo } = this.effects;
    switch (byte) {
      case 0x40:
        return this.setVolume(this.operand());
      case 0x41:
        return this.setSlide(this.signedOperand(), 0);
      case 0x42:
        return this.setSlide(this.signedOperand(), this.operand());
      case 0x44:
        return this.setSlide(this.signedOperand(), ON_PITCH);
      case 0x45:
        return this.setSlide(this.signedOperand(), this.operand() | (this.rules.later ? ON_PITCH : 0));
      case 0x43:
      case 0x46:
        slide.step = 0;
        return;
      case 0x47:
        return this.setArpeggio(this.operand(), this.operand());
      case 0x54:
        return this.setArpeggio(NOTE_CUT, this.operand());
      case 0x48:
      case 0x55:
        return this.setArpeggio(0, arpeggio.mode);
      case 0x49:
        reseed.mode = this.operand();
        return this.machine.listener.unexpressed('noise reseeding');
      case 0x4a:
        reseed.mode = 0;
        return;
      case 0x4b:
        this.transpose = toS8(this.transpose + this.operand());
        return;
      case 0x4c:
        this.transpose = this.signedOperand();
        return;
      case 0x4d:
        this.transpose = 0;
        return;
      case 0x4e:
        return this.setLfo(this.operand(), this.operand());
      case 0x50:
        return this.setLfo(this.operand(), (this.operand() + ON_PITCH) & 0xff);
      case 0x4f:
      case 0x51:
        lfo.depth = 0;
        return;
      case 0x52:
        glissando.mode = this.operand();
        return;
      case 0x53:
        glissando.mode = 0;
        return;
      case 0x57:
        return this.cue();
      case 0x9c:
        return this.setTempo(this.machine.tempo + this.operand());
      case 0x9d:
        return this.setTempo(this.operand());
      case 0x9e:
        return this.rules.setRestartTracks(Array.from({ length: CHANNEL_COUNT }, () => this.operand()));
      case 0x9f:
        return this.stop();
    }
  }

  private cue(): void {
    if (!this.rules.later) return;
    this.position++;
    this.machine.listener.unexpressed('cues for the game');
  }

  private setSlide(step: number, mode: number): void {
    const { slide } = this.effects;
    slide.step = step;
    slide.mode = mode;
    slide.target = mode & ON_PITCH ? TARGET.pitch : TARGET.volume;
  }

  private setArpeggio(intervals: number, mode: number): void {
    const { arpeggio } = this.effects;
    arpeggio.on = intervals !== 0;
    arpeggio.intervals = intervals;
    arpeggio.mode = mode;
  }

  private setLfo(depth: number, mode: number): void {
    const { lfo } = this.effects;
    lfo.depth = depth;
    lfo.mode = mode;
    lfo.target = mode & ON_PITCH ? TARGET.pitch : TARGET.volume;
  }

  /** The library keeps this effect's counter in the saved volume. */
  private runReseed(): void {
    const { reseed } = this.effects;
    reseed.count = this.savedVolume;
    if (reseed.elapse() && (this.isNoise || this.rules.later)) {
      this.machine.chip.noise.value = INCREMENTS[reseed.mode >> 2];
    }
    this.savedVolume = reseed.count;
  }

  private stepArpeggio(): void {
    const { arpeggio } = this.effects;
    const { intervals } = arpeggio;
    const isCut = intervals === NOTE_CUT;
    const lastStage = isCut || arpeggio.mode & TWO_STAGES ? 1 : 2;
    arpeggio.stage = arpeggio.stage >= lastStage ? 0 : arpeggio.stage + 1;
    let note = this.note;
    if (arpeggio.stage >= 1) note = isCut ? 0 : note + (intervals >> 4);
    if (arpeggio.stage === 2) note += intervals & 0x0f;
    this.oscillator.increment = this.incrementOf((note + this.transpose) & 0xff);
  }

  private move(target: number, change: number, isLimited: boolean): void {
    const { oscillator } = this;
    if (target === TARGET.pitch) {
      const increment = toS16(oscillator.increment + change);
      oscillator.increment = isLimited ? clamp(increment, 0, INCREMENTS[HIGHEST_NOTE]) : increment & 0xffff;
    } else {
      const volume = oscillator.volume + change;
      oscillator.volume = (isLimited ? Math.max(0, volume) : volume) & 0xff;
    }
  }

  private incrementOf(note: number): number {
    if (note <= HIGHEST_NOTE) return INCREMENTS[note];
    if (!this.isNoise) {
      const message =
        'A transposition or arpeggio leaves the note table here, so an Arduboy would play an arbitrary pitch. The nearest note is played instead.';
      this.machine.report('warning', this.lastCommand, message);
    }
    return INCREMENTS[nearestNote(note)];
  }
}
