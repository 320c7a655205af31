import { signed } from '../../../base/numbers';

/** What a slide or an LFO acts on. ATMlib2 stores these numbers in its commands. */
export const TARGET = { volume: 0, pitch: 1, duty: 2 } as const;
const TARGET_NAMES = ['volume', 'pitch', 'duty', 'nothing'];

/** The intervals that make an arpeggio a note cut. */
export const NOTE_CUT = 0xff;
/** Bits of an arpeggio's mode. */
export const PER_NOTE = 0x20;
export const TWO_STAGES = 0x40;
/** A bit of a slide's mode. */
export const UNLIMITED = 0x80;

/** An effect that acts at intervals, which the low bits of its mode give. */
class Timed {
  mode = 0;
  count = 0;

  constructor(private readonly intervalMask: number) {}

  get interval(): number {
    return (this.mode & this.intervalMask) + 1;
  }

  /** Counts a tick. Returns whether that completes an interval. */
  elapse(): boolean {
    this.count = this.count + 1 < this.interval ? this.count + 1 : 0;
    return this.count === 0;
  }
}

class Slide extends Timed {
  step = 0;
  target: number = TARGET.volume;
}

class Arpeggio extends Timed {
  on = false;
  intervals = 0;
  stage = 0;

  rewind(): void {
    this.stage = 0;
    this.count = 0;
  }
}

class Lfo extends Timed {
  depth = 0;
  rising = false;
  target: number = TARGET.volume;

  /** This tick's change. */
  advance(): number {
    const change = this.rising ? this.depth : -this.depth;
    if (this.elapse()) this.rising = !this.rising;
    return change;
  }
}

/** The effects of one channel. The libraries keep the same state, though they use it differently. */
export class Effects {
  readonly reseed = new Timed(0x03);
  readonly glissando = new Timed(0x7f);
  readonly slide = new Slide(0x3f);
  readonly arpeggio = new Arpeggio(0x1f);
  readonly lfo = new Lfo(0x1f);

  /** All that commands have set, without the counters. */
  settings(): number[] {
    const { reseed, glissando, slide, arpeggio, lfo } = this;
    return [
      ...[reseed.mode, glissando.mode, slide.step, slide.mode, slide.target],
      ...[Number(arpeggio.on), arpeggio.intervals, arpeggio.mode, lfo.depth, lfo.mode, lfo.target],
    ];
  }

  /** The running ones, for the track panel. */
  fields(): [name: string, value: string][] {
    const { reseed, glissando, slide, arpeggio, lfo } = this;
    const fields: [string, string][] = [];
    const add = (name: string, value: string, { interval }: Timed): void => {
      fields.push([name, interval > 1 ? `${value} per ${interval} ticks` : value]);
    };
    if (slide.step !== 0) add('slide', `${TARGET_NAMES[slide.target]} ${signed(slide.step)}`, slide);
    if (arpeggio.on && arpeggio.intervals === NOTE_CUT) add('note cut', 'once', arpeggio);
    else if (arpeggio.on) add('arpeggio', `${arpeggio.intervals >> 4}, ${arpeggio.intervals & 15}`, arpeggio);
    if (lfo.depth !== 0)
      fields.push(['LFO', `${TARGET_NAMES[lfo.target]} ${lfo.rising ? '+' : '-'}${Math.abs(lfo.depth)}`]);
    if (glissando.mode !== 0) add('glissando', glissando.mode & 0x80 ? '-1' : '+1', glissando);
    if (reseed.mode !== 0) add('reseed', `seed ${reseed.mode >> 2}`, reseed);
    return fields;
  }
}
