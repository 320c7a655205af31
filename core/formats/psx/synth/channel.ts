import { showPan, showSemitones } from '../../../kit/listing/music-terms';
import type { Controller, Listener } from '../../../model/engine';
import { type Bank, type Tone, tonesFor } from '../bank/vab';
import { bendSemitones, CENTRE, FULL } from '../layout/messages';

/** Semitones, where there is no bank to say. */
const USUAL_BEND = { bendDown: 2, bendUp: 2 };

export type BendRanges = Pick<Tone, 'bendDown' | 'bendUp'>;

/** A channel's controllers. The listener hears each change, and the synth reads them. */
export class Channel {
  program: number;
  volume = FULL;
  pan = CENTRE;
  bend = CENTRE;
  damper = false;
  lastCommand = -1;
  /** Those of the tone that it played last. */
  private ranges: BendRanges = USUAL_BEND;
  /** What the listener has been told of the values that depend on the program or the tone. */
  private readonly told = { bend: 0, bendRange: USUAL_BEND.bendUp, expression: FULL };

  constructor(
    readonly index: number,
    private readonly bank: Bank | undefined,
    private readonly listener: Listener,
    /** By program, where the song has set them. All channels share this. */
    private readonly bendRanges = new Map<number, BendRanges>(),
  ) {
    this.program = index;
  }

  /** Says how it starts, which is not as a MIDI channel does. */
  announce(): void {
    this.set('program', this.program);
    this.set('volume', this.volume);
  }

  set(controller: 'program' | 'volume' | 'pan', value: number): void {
    this[controller] = value;
    this.listener.control(this.index, controller, value);
  }

  setDamper(isOn: boolean): void {
    this.damper = isOn;
    this.listener.control(this.index, 'damper', Number(isOn));
  }

  setBend(bend: number): void {
    this.bend = bend;
    const { bendDown, bendUp } = this.rangesOf(this.ranges);
    if (bend !== CENTRE) this.tell('bendRange', Math.max(bendDown, bendUp, 1));
    this.tell('bend', bendSemitones(bend, bendDown, bendUp));
  }

  /** In semitones, for all the tones of its program. It counts from the next bend. */
  setBendRange(range: number): void {
    this.bendRanges.set(this.program, { bendDown: range, bendUp: range });
  }

  /** Those that hold for a tone of its program. */
  rangesOf(tone: BendRanges): BendRanges {
    return this.bendRanges.get(this.program) ?? tone;
  }

  /** The volume that a controller has given its program, as MIDI's expression. */
  showProgramVolume(volume: number): void {
    this.tell('expression', volume);
  }

  /** Takes on the bend ranges of the tone that a key is about to play. */
  prepareFor(key: number): void {
    const tone = this.bank && tonesFor(this.bank, this.program, key).at(0);
    if (!tone) return;
    this.ranges = tone;
    this.setBend(this.bend);
  }

  reset(): void {
    this.set('program', this.index);
    this.set('volume', FULL);
    this.set('pan', CENTRE);
    this.setDamper(false);
  }

  fields(): [name: string, value: string][] {
    return [
      ['program', String(this.program)],
      ['volume', String(this.volume)],
      ['pan', showPan(this.pan)],
      ['bend', showSemitones(this.told.bend)],
      ['damper', this.damper ? 'on' : 'off'],
    ];
  }

  private tell(controller: Extract<Controller, keyof Channel['told']>, value: number): void {
    if (this.told[controller] === value) return;
    this.told[controller] = value;
    this.listener.control(this.index, controller, value);
  }
}
