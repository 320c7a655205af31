import type { TickRange } from '../../../kit/sequencing/track-loops';
import { FOR_EVER } from '../layout/messages';

/** The one loop that a song can be in. */
export class Loop {
  /** The offset of the event after the start marker, or -1 before any. */
  body = -1;
  /** When the current play began. */
  startTick = 0;
  private playsLeft = 0;
  private awaitsCount = false;
  /** The tempo at which time first passed in this play, and in the one before. */
  private openingTempo: number | undefined;
  private previous: (TickRange & { readonly openingTempo: number | undefined }) | undefined;

  get isEndless(): boolean {
    return this.playsLeft === FOR_EVER;
  }

  get state(): string {
    return this.isEndless ? 'for ever' : this.playsLeft > 0 ? `${this.playsLeft} left` : 'none';
  }

  /** The play begins with the first event of the body, whose tick the caller sets once it is read. */
  start(body: number): void {
    this.body = body;
    this.playsLeft = 0;
    this.awaitsCount = true;
    this.openingTempo = this.previous = undefined;
  }

  /** False if the loop has its count already, so that the event means something else. */
  offerCount(count: number): boolean {
    if (!this.awaitsCount) return false;
    this.awaitsCount = false;
    this.playsLeft = count;
    return true;
  }

  /** Counts a play at the end marker, and says whether another follows. */
  repeats(): boolean {
    if (!this.isEndless && this.playsLeft > 0) this.playsLeft--;
    return this.playsLeft > 0;
  }

  jumpBack(tick: number): void {
    this.previous = { startTick: this.startTick, endTick: tick, openingTempo: this.openingTempo };
    this.startTick = tick;
    this.openingTempo = undefined;
  }

  /**
   * Notes that time passes at a tempo. Gives the ticks that repeat for ever once they are known: those of the first
   * play, unless it began at a tempo that later plays do not.
   */
  passTime(tick: number, tempo: number): TickRange | undefined {
    if (this.openingTempo !== undefined || tick < this.startTick) return undefined;
    this.openingTempo = tempo;
    if (!this.isEndless || !this.previous) return undefined;
    const { startTick, endTick, openingTempo } = this.previous;
    return tempo === openingTempo
      ? { startTick, endTick }
      : { startTick: endTick, endTick: 2 * endTick - startTick };
  }
}
