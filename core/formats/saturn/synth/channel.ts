import { decimal, signed } from '../../../base/numbers';
import { showPan } from '../../../kit/listing/music-terms';
import type { TrackState } from '../../../model/engine';
import type { ToneBank, Voice } from '../bank/tone-bank';
import { NOWHERE } from '../opcodes/event-reader';
import { BEND_CENTRE } from '../opcodes/events';

/** Semitones, where no tone bank says. */
const USUAL_BEND_RANGE = 2;
export const FULL_VOLUME = 127;

/** What the driver remembers about one channel. */
export class Channel {
  /** The offset of its last event. */
  command = NOWHERE;
  bankNumber: number | undefined;
  /** Undefined if none is chosen, or the chosen one is not at hand. */
  bank: ToneBank | undefined;
  program = 0;
  volume = FULL_VOLUME;
  expression = FULL_VOLUME;
  /** Volume and expression as drivers 2.x combine them, and the later of the two, which is what 1.x uses. */
  mixedVolume = FULL_VOLUME;
  lastVolume = FULL_VOLUME;
  /** Undefined while each layer has its own. */
  pan: number | undefined;
  bend = BEND_CENTRE;
  damper = false;
  modWheel = false;

  constructor(readonly index: number) {}

  get voice(): Voice | undefined {
    return this.bank?.voices.at(this.program);
  }

  get bendRange(): number {
    return this.voice?.bendRange ?? USUAL_BEND_RANGE;
  }

  get bendSemitones(): number {
    return (this.bendRange * (this.bend - BEND_CENTRE)) / BEND_CENTRE;
  }

  setVolume(which: 'volume' | 'expression', value: number): void {
    this[which] = this.lastVolume = value;
    this.mixedVolume = (this.volume * this.expression) >> 7;
  }

  fields(): TrackState['fields'] {
    return [
      ['program', String(this.program)],
      ['bank', String(this.bankNumber ?? 'none')],
      ['volume', String(this.volume)],
      ['expression', String(this.expression)],
      ['pan', this.pan === undefined ? "layers' own" : showPan(this.pan)],
      ['bend', `${signed(this.bendSemitones)} of ${decimal(this.bendRange)}`],
      ...(this.damper ? [['damper', 'on'] as const] : []),
      ...(this.modWheel ? [['modulation', 'on'] as const] : []),
    ];
  }
}
