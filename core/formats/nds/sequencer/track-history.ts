import type { TickRange } from '../../../kit/sequencing/track-loops';
import type { Track } from './track';

/** Three nested loops can make millions of stacks. Past this many, a new one is not remembered. */
const MOST_STACKS = 10_000;

/** A place, with a stack, at which a track has stopped to wait. */
interface Visit {
  /** Unique on its track. */
  readonly id: number;
  readonly firstTick: number;
  lastTick: number;
  mode: number;
  condition: boolean;
  draws: number;
}

/** What decides a track's notes besides its place. Mixing is left out, or most loops would start a pass late. */
function modeOf({ transpose, noteWait, isMuted }: Track): number {
  return transpose * 4 + (noteWait ? 2 : 0) + (isMuted ? 1 : 0);
}

/** Where one track has been. */
export class TrackHistory {
  /** Its first repeat since it was last somewhere new. It is exact unless variables have changed meanwhile. */
  loop: TickRange | undefined;
  /** Whether random numbers were drawn during that repeat, so that the next may have another length. */
  drawsInLoop = false;
  /** From the earliest place that it still comes back to, until it came back there having been everywhere. */
  widestLoop: TickRange | undefined;
  /** Whether it has ever acted on the comparison of an earlier tick. Until then its condition is no part of its state. */
  carriesCondition = false;
  /** When another track last sent it somewhere, and which one did. */
  opening: { readonly tick: number; readonly by: TrackHistory } | undefined;
  lastNoteTick = -1;
  /** When its notes so far are over. */
  quietTick = 0;
  lastTurnTick = 0;
  private readonly visitsByStack = new Map<string, Map<number, Visit>>();
  private visitCount = 0;
  private latest: Visit | undefined;

  constructor(readonly track: Track) {}

  /** The same text whenever the track is in the same state. */
  get state(): string {
    const { track } = this;
    return [
      this.latest?.id,
      modeOf(track),
      this.carriesCondition && track.condition,
      track.position,
      track.wait,
    ].join('/');
  }

  /** Notes where a turn has left the track, and says whether that is new. `draws` counts random numbers. */
  visit(tick: number, draws: number): boolean {
    const { stack, position, condition } = this.track;
    let visits = this.visitsByStack.get(stack.key);
    if (!visits) {
      visits = new Map<number, Visit>();
      if (this.visitsByStack.size < MOST_STACKS) this.visitsByStack.set(stack.key, visits);
    }
    const mode = modeOf(this.track);
    const visit = (this.latest = visits.get(position));
    if (!visit) {
      this.latest = { id: this.visitCount++, firstTick: tick, lastTick: tick, mode, condition, draws };
      visits.set(position, this.latest);
      this.loop = this.widestLoop = undefined;
      return true;
    }
    const isSame = visit.mode === mode && (visit.condition === condition || !this.carriesCondition);
    // A mode that is drawn at random need never be the same twice.
    if (!this.loop && (isSame || visit.draws !== draws)) {
      this.loop = { startTick: visit.lastTick, endTick: tick };
      this.drawsInLoop = visit.draws !== draws;
    }
    if (visit.firstTick < (this.widestLoop?.startTick ?? Infinity))
      this.widestLoop = { startTick: visit.firstTick, endTick: tick };
    visit.lastTick = tick;
    visit.mode = mode;
    visit.condition = condition;
    visit.draws = draws;
    return false;
  }
}
