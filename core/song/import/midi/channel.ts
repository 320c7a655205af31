import { WHEEL_CENTRE } from '../../../kit/dsp/midi-units';
import { type Change, type Control, CONTROLS, type ScoreNote } from '../../../model/score';
import type { Notices } from '../stage/notices';
import { CC, type DsControllers, MEANINGS, RPN } from './controllers';
import { LOOP_CONTROLLERS } from './loop';
import { CHANNELS, type MidiEvent } from './track';

const DRUM_CHANNEL = 9;
/** The banks of drum kits in General MIDI 2 and in XG. */
const DRUM_BANKS: readonly number[] = [120, 127];
const STARTING_VOLUME = 100;
const RESET: readonly Control[] = ['bend', 'expression', 'modulation', 'damper', 'portamento'];

export interface ChannelRules {
  readonly dsControllers: DsControllers;
  readonly notices: Notices;
  /** Gains the numbers of the DS's own controllers that were obeyed. */
  readonly obeyed: Set<number>;
}

/** Follows one MIDI channel, and writes down its notes and changes. */
export class Channel {
  readonly notes: ScoreNote[] = [];
  readonly changes: Change[] = [{ tick: 0, control: 'volume', value: STARTING_VOLUME }];
  drums: boolean;
  private program = 0;
  private bank = { high: 0, low: 0 };
  private transpose = 0;
  private parameter: number = RPN.none;
  private isRegistered = true;
  private bendSemitones: number = CONTROLS.bendRange;
  /** The notes before this index were ended by "all notes off". */
  private silenced = 0;

  constructor(
    readonly number: number,
    private readonly rules: ChannelRules,
  ) {
    this.drums = number % CHANNELS === DRUM_CHANNEL;
  }

  take(event: MidiEvent): void {
    const { tick } = event;
    if (event.type === 'note') {
      const { length, key, velocity } = event;
      this.notes.push({ tick, length, key: key + this.transpose, velocity, program: this.program });
    } else if (event.type === 'program') {
      const { high, low } = this.bank;
      if (this.notes.length === 0 && DRUM_BANKS.includes(high)) this.drums = true;
      this.program = (high || low) * 128 + event.value;
    } else if (event.type === 'bend') this.change(tick, 'bend', event.value / WHEEL_CENTRE - 1);
    else if (event.type === 'control') this.control(tick, event.number, event.value);
    else if (event.type === 'pressure' && event.value > 0)
      this.rules.notices.lose('Left out # of aftertouch.', 'event');
  }

  private change(tick: number, control: Control, value: number): void {
    this.changes.push({ tick, control, value });
  }

  private control(tick: number, number: number, value: number): void {
    const { dsControllers, notices, obeyed } = this.rules;
    const meaning = MEANINGS[number];
    if (!meaning) {
      if (!this.operate(tick, number, value) && value > 0)
        notices.lose(`Left out # of CC ${number}.`, 'event');
    } else if (meaning.ds && dsControllers !== 'all' && dsControllers !== meaning.ds) {
      notices.lose(
        `Left out # of CC ${number}. It counts only if the DS's controllers are set to "all".`,
        'event',
      );
    } else {
      if (meaning.ds) obeyed.add(number);
      const meant = meaning.value?.(value) ?? value;
      if (meaning.control === 'transpose') this.transpose = meant;
      else this.change(tick, meaning.control, meant);
    }
  }

  /** The controllers that are commands rather than values. False for any other. */
  private operate(tick: number, number: number, value: number): boolean {
    switch (number) {
      case CC.bank:
      case CC.bankLow:
        this.bank[number === CC.bank ? 'high' : 'low'] = value;
        return true;
      case CC.rpnHigh:
      case CC.rpnLow:
        this.isRegistered = true;
        this.parameter =
          number === CC.rpnHigh ? (value << 7) | (this.parameter & 0x7f) : (this.parameter & ~0x7f) | value;
        return true;
      case CC.nrpnHigh:
      case CC.nrpnLow:
        this.isRegistered = false;
        return true;
      case CC.data:
        this.enterData(tick, value);
        return true;
      case CC.dataLow:
        if (this.isRegistered && this.parameter === RPN.bendRange && value > 0)
          this.change(tick, 'bendRange', this.bendSemitones + value / 100);
        return true;
      case CC.reset:
        for (const control of RESET) this.change(tick, control, CONTROLS[control]);
        this.parameter = RPN.none;
        return true;
      case CC.allSoundOff:
      case CC.allNotesOff:
        this.endNotes(tick);
        return true;
      default:
        return number === CC.mono || number === CC.poly || LOOP_CONTROLLERS.includes(number);
    }
  }

  private enterData(tick: number, value: number): void {
    const { lose } = this.rules.notices;
    if (!this.isRegistered) lose('Left out # of an NRPN.', 'value');
    else if (this.parameter === RPN.bendRange) this.change(tick, 'bendRange', (this.bendSemitones = value));
    else if (this.parameter === RPN.coarseTuning) this.transpose = value - 64;
    else if (this.parameter === RPN.fineTuning)
      lose('Left out # of fine tuning.', 'change', Number(value !== 64));
    else if (this.parameter !== RPN.none) lose(`Left out # of RPN ${this.parameter}.`, 'value');
  }

  private endNotes(tick: number): void {
    const { notes } = this;
    for (; this.silenced < notes.length && notes[this.silenced].tick < tick; this.silenced++) {
      const note = notes[this.silenced];
      if (note.tick + note.length > tick) notes[this.silenced] = { ...note, length: tick - note.tick };
    }
  }
}
