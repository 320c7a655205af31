export const TOP = 32767;
/** Above this level an exponential rise is four times slower. */
const KNEE = 0x6000;
const SLOWEST_SHIFT = 26;
/** Samples. Long enough never to matter, and small enough to stay a machine integer. */
const NEVER = 2 ** 29;

type Phase = 'attack' | 'decay' | 'sustain' | 'release' | 'off';

/**
 * The chip's ADSR. It is held as a stretch of equal changes at equal intervals, so that mixing is a plain loop and
 * skipping takes a few steps however long the note.
 */
export class Envelope {
  phase: Phase = 'off';
  /** A linear gain, 0 to TOP. */
  level = 0;
  /** Added to the level every `period` samples, next after `untilChange`. The period is a power of two. */
  change = 0;
  period = 1;
  untilChange = 1;
  /** How many more changes this stretch has. */
  private changesLeft = 1;
  private adsr1 = 0;
  private adsr2 = 0;

  /** Samples until `change` or `period` may differ. */
  get steadySamples(): number {
    return this.untilChange + (this.changesLeft - 1) * this.period;
  }

  private get sustainLevel(): number {
    return ((this.adsr1 & 0x0f) + 1) * 2048;
  }

  start(adsr1: number, adsr2: number): void {
    this.adsr1 = adsr1;
    this.adsr2 = adsr2;
    this.level = 0;
    this.enter('attack');
  }

  release(): void {
    if (this.phase !== 'off' && this.phase !== 'release') this.enter('release');
  }

  silence(): void {
    this.level = 0;
    this.phase = 'off';
  }

  advance(samples: number): void {
    let left = samples;
    while (this.phase !== 'off' && left >= this.steadySamples) {
      left -= this.steadySamples;
      this.level = Math.max(0, Math.min(TOP, this.level + this.change * this.changesLeft));
      this.enter(this.phase);
    }
    if (this.phase === 'off') return;
    const changes = left < this.untilChange ? 0 : 1 + Math.floor((left - this.untilChange) / this.period);
    this.level += changes * this.change;
    this.changesLeft -= changes;
    this.untilChange += changes * this.period - left;
  }

  /** Plans the next stretch of a phase, or of a later one if the level has reached its goal. */
  private enter(phase: Phase): void {
    const { adsr1, adsr2, level } = this;
    this.phase = phase;
    if (phase === 'attack') {
      if (level === TOP) this.enter('decay');
      else this.rise((adsr1 >> 8) & 0x7f, adsr1 >> 15 === 1);
    } else if (phase === 'decay') {
      if (level <= this.sustainLevel) this.enter('sustain');
      else this.fall(((adsr1 >> 4) & 0x0f) << 2, true, this.sustainLevel);
    } else if (phase === 'sustain') {
      const rate = (adsr2 >> 6) & 0x7f;
      if (adsr2 & 0x4000) this.fall(rate, adsr2 >> 15 === 1, 0);
      else this.rise(rate, adsr2 >> 15 === 1);
    } else if ((adsr2 & 0x1f) === 0x1f && level > 0) {
      this.hold();
    } else {
      this.fall((adsr2 & 0x1f) << 2, (adsr2 & 0x20) !== 0, 0);
    }
  }

  /** A rate is a shift and then two bits of step. */
  private rise(rate: number, isExponential: boolean): void {
    const { level } = this;
    if (rate === 0x7f || level === TOP) {
      this.hold();
      return;
    }
    const change = (7 - (rate & 3)) * scaleOf(rate);
    if (isExponential && level > KNEE) this.plan(change, 4 * periodOf(rate), TOP - level);
    else this.plan(change, periodOf(rate), (isExponential ? KNEE + 1 : TOP) - level);
  }

  private fall(rate: number, isExponential: boolean, goal: number): void {
    const { level } = this;
    const fullDrop = (8 - (rate & 3)) * scaleOf(rate);
    if (level === 0) {
      this.silence();
    } else if (rate === 0x7f) {
      this.hold();
    } else if (isExponential) {
      const drop = Math.ceil((fullDrop * level) / 32768);
      const levelOfSmallerDrop = Math.floor(((drop - 1) * 32768) / fullDrop);
      this.plan(-drop, periodOf(rate), level - Math.max(goal, levelOfSmallerDrop));
    } else {
      this.plan(-fullDrop, periodOf(rate), level - goal);
    }
  }

  private hold(): void {
    this.change = 0;
    this.period = this.untilChange = NEVER;
    this.changesLeft = 1;
  }

  /** The stretch lasts until the level has moved by `distance` or more. */
  private plan(change: number, period: number, distance: number): void {
    this.change = change;
    this.period = this.untilChange = period;
    this.changesLeft = Math.ceil(distance / Math.abs(change));
  }
}

function scaleOf(rate: number): number {
  return 1 << Math.max(0, 11 - (rate >> 2));
}

function periodOf(rate: number): number {
  return 1 << Math.max(0, Math.min(SLOWEST_SHIFT, rate >> 2) - 11);
}
