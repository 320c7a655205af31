import { toS8 } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';
import type { TrackState } from '../../../model/engine';
import { ATM2_TUNING, HIGHEST_NOTE } from '../layout/tuning';
import { ACTION, NO_LOOP, operandCount } from '../opcodes/atm2';
import { SQUARE_DUTY } from '../synth/chip';
import { ATM2_FULL_VOLUME } from '../synth/synths';
import { Channel } from './channel';
import { NOTE_CUT, PER_NOTE, TARGET, TWO_STAGES, UNLIMITED } from './effects';

const INCREMENTS = ATM2_TUNING.increments;
const STACK_DEPTH = 2;
const HIGHEST_INCREMENT = 0x3fff;
const FIRST_WAIT = 0x40;
const FIRST_COMMAND = 0x60;
/** As an interval of an arpeggio. */
const GAP = 0x0f;
/** In a slide's mode: a note turns it into a volume slide. */
const RETRIGGER = 0x40;
const TARGET_MASK = 3;

export class Atm2Channel extends Channel {
  override restartTrack = NO_LOOP;
  private savedDuty = SQUARE_DUTY;

  override start(): void {
    const { entries, shape } = this.machine.header;
    this.currentTrack = entries[this.track];
    if (!shape.entries) this.oscillator.duty = 0;
    super.start();
  }

  protected runEffects(): void {
    const { reseed, glissando, slide, arpeggio, lfo } = this.effects;
    if (this.isNoise && reseed.mode !== 0 && reseed.elapse()) this.increment = INCREMENTS[reseed.mode >> 2];
    if (glissando.mode !== 0 && glissando.elapse()) {
      this.note = clamp(this.note + (glissando.mode & 0x80 ? -1 : 1), 1, HIGHEST_NOTE);
      this.increment = INCREMENTS[this.note];
    }
    if (slide.step !== 0 && slide.elapse()) this.move(slide.target, slide.step, !(slide.mode & UNLIMITED));
    if (arpeggio.on && this.note !== 0 && arpeggio.elapse()) this.stepArpeggio();
    if (lfo.depth !== 0) this.move(lfo.target, lfo.advance(), true);
  }

  protected execute(byte: number): void {
    if (byte < FIRST_WAIT) this.playNote(byte);
    else if (byte < FIRST_COMMAND) this.wait = byte - FIRST_WAIT + 1;
    else if (byte < 0x80) this.executeShort(byte, operandCount(byte) > 0 ? this.operand() : 0);
    else this.executeAction(byte & 0x0f, operandCount(byte));
  }

  protected override soundingNote(): number {
    return (this.note + this.transpose) & HIGHEST_NOTE;
  }

  protected override ownFields(): TrackState['fields'] {
    return this.isNoise ? [] : [['duty', String(this.oscillator.duty)]];
  }

  /** The noise channel keeps its generator's register where the others keep their increment. */
  private get increment(): number {
    return this.isNoise ? this.machine.chip.noise.value : this.oscillator.increment;
  }

  private set increment(value: number) {
    if (this.isNoise) this.machine.chip.noise.value = value;
    else this.oscillator.increment = value;
  }

  private playNote(byte: number): void {
    const { arpeggio } = this.effects;
    this.note = byte;
    this.trigger(byte);
    if (arpeggio.mode & PER_NOTE) {
      arpeggio.on = true;
      arpeggio.rewind();
    }
    this.announceNote(byte, this.soundingNote());
  }

  private trigger(note: number): void {
    const { slide } = this.effects;
    this.increment = INCREMENTS[(note + this.transpose) & HIGHEST_NOTE];
    this.oscillator.duty = this.savedDuty;
    if (note !== 0 && slide.step !== 0) {
      if (slide.mode & RETRIGGER) slide.target = TARGET.volume;
      if (slide.target !== TARGET.volume) return;
    }
    this.oscillator.volume = this.savedVolume;
  }

  private executeShort(byte: number, value: number): void {
    const { reseed, glissando, arpeggio } = this.effects;
    switch (byte) {
      case 0x60:
      case 0x70:
        this.transpose = toS8(value);
        return;
      case 0x71:
        this.transpose = toS8(this.transpose + value);
        return;
      case 0x61:
        if (!this.leave()) this.stop();
        return;
      case 0x62:
        glissando.mode = 0;
        return;
      case 0x63:
        arpeggio.on = false;
        return;
      case 0x64:
      case 0x75:
        reseed.mode = value;
        reseed.count = 0;
        if (value !== 0) this.machine.listener.unexpressed('noise reseeding');
        return;
      case 0x72:
        return this.setTempo(value);
      case 0x73:
        return this.setTempo(this.machine.tempo + value);
      case 0x74:
        return this.setVolume(value);
      case 0x76:
        this.oscillator.duty = this.savedDuty = value;
        return this.machine.listener.unexpressed('pulse width');
    }
  }

  /** An operand that the command lacks counts as 0. */
  private executeAction(action: number, count: number): void {
    const { glissando, slide, arpeggio, lfo } = this.effects;
    const first = this.operand();
    const second = count > 1 ? this.operand() : 0;
    const third = count > 2 ? this.operand() : 0;
    this.position += Math.max(0, count - 3);
    switch (action) {
      case ACTION.loop:
        this.restartTrack = first;
        return;
      case ACTION.slide:
        slide.step = toS8(second);
        slide.target = first & TARGET_MASK;
        slide.mode = third;
        slide.count = 0;
        return;
      case ACTION.call:
        return this.call(first, second);
      case ACTION.glissando:
        glissando.mode = first;
        glissando.count = 0;
        return;
      case ACTION.arpeggio:
        arpeggio.on = true;
        arpeggio.mode = first;
        arpeggio.intervals = count > 1 ? second : NOTE_CUT;
        return arpeggio.rewind();
      case ACTION.wait:
        this.wait = (count > 1 ? first * 256 + second : first) + 1;
        return;
      case ACTION.lfo:
        lfo.depth = toS8(second);
        lfo.target = first & TARGET_MASK;
        lfo.mode = third;
        lfo.rising = false;
        lfo.count = (lfo.interval - 1) >> 1;
    }
  }

  private call(pattern: number, repeats: number): void {
    if (pattern !== this.currentTrack && this.stack.length < STACK_DEPTH) return this.enter(pattern, repeats);
    const reason =
      pattern === this.currentTrack ? 'it names the running pattern' : 'two calls are already open';
    this.machine.report('warning', this.lastCommand, `The player ignores this call, since ${reason}.`);
  }

  private stepArpeggio(): void {
    const { arpeggio } = this.effects;
    if (arpeggio.stage >= (arpeggio.mode & TWO_STAGES ? 1 : 2)) {
      arpeggio.stage = 0;
      arpeggio.on = !(arpeggio.mode & PER_NOTE);
      this.trigger(arpeggio.on ? this.note : 0);
    } else {
      const interval = arpeggio.stage++ === 0 ? arpeggio.intervals >> 4 : arpeggio.intervals & 0x0f;
      this.trigger(interval === GAP ? 0 : this.note + interval);
    }
  }

  private move(target: number, change: number, isLimited: boolean): void {
    const { oscillator } = this;
    if (target === TARGET.volume) {
      const volume = oscillator.volume + change;
      oscillator.volume = isLimited ? clamp(volume, 0, ATM2_FULL_VOLUME) : volume & 0xff;
    } else if (target === TARGET.pitch) {
      const increment = this.increment + change;
      this.increment = isLimited ? clamp(increment, 0, HIGHEST_INCREMENT) : increment & 0xffff;
    } else if (target === TARGET.duty) {
      const duty = oscillator.duty + change;
      oscillator.duty = isLimited ? clamp(duty, 0, 0xff) : duty & 0xff;
      this.machine.listener.unexpressed('pulse width');
    }
  }
}
