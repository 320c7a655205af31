import type { TickRange } from '../../../kit/sequencing/track-loops';
import type { Listener } from '../../../model/engine';
import { SAMPLE_RATE } from '../layout/settings';
import { readTempos, type SongHeader, type TempoEntry } from '../layout/structure';

/** For a song without a tempo or a resolution. */
const FALLBACK = { microseconds: 500_000, resolution: 480 };
/** Half the shortest that the driver allows. A faster song would have no time left for sound. */
const SHORTEST_TICK_SECONDS = 1e-4;

export const resolutionOf = (header: SongHeader | undefined): number =>
  header && header.resolution > 0 ? header.resolution : FALLBACK.resolution;

/** Runs the tempo list, which knows nothing of the events, and turns ticks into samples. */
export class TempoClock {
  /** When the next entry starts; Infinity if the present tempo stays. */
  nextChange = 0;
  private readonly entries: readonly TempoEntry[];
  private readonly resolution: number;
  /** Undefined if the list does not resume, or would take no time. */
  private readonly loopEntry: number | undefined;
  private nextEntry = 0;
  private secondsPerTick = 0;
  /** Not rounded, so that no error builds up. */
  private samples = 0;

  constructor(
    bytes: Uint8Array,
    header: SongHeader | undefined,
    private readonly listener: Listener,
  ) {
    this.entries = header ? readTempos(bytes, header) : [];
    this.resolution = resolutionOf(header);
    const loopEntry = header?.tempoLoop;
    const takesTime = loopEntry !== undefined && this.entries.slice(loopEntry).some(({ ticks }) => ticks > 0);
    this.loopEntry = takesTime ? loopEntry : undefined;
  }

  /** Takes up the entries that start by this tick. */
  reach(tick: number): void {
    if (tick < this.nextChange) return;
    let { microseconds } = FALLBACK;
    while (this.nextChange <= tick) {
      const entry = this.entries.at(this.nextEntry++);
      if (entry) {
        this.listener.command(-1, entry.offset, 'Tempo list');
        this.listener.command(-1, entry.offset + 4, 'Tempo list');
        microseconds = entry.microseconds;
        this.nextChange += entry.ticks;
      }
      if (this.nextEntry < this.entries.length) continue;
      if (this.loopEntry === undefined) this.nextChange = Infinity;
      else this.nextEntry = this.loopEntry;
    }
    this.secondsPerTick = Math.max(SHORTEST_TICK_SECONDS, microseconds / this.resolution / 1e6);
    this.listener.tempo(this.secondsPerTick);
  }

  /** Moves on at the present tempo, and returns the whole samples that this takes. */
  pass(ticks: number): number {
    const before = Math.round(this.samples);
    this.samples += ticks * this.secondsPerTick * SAMPLE_RATE;
    return Math.round(this.samples) - before;
  }

  /** Whether every turn of the events' loop has the tempos of the first. */
  fitsLoop({ startTick, endTick }: TickRange): boolean {
    const resumeAt = this.loopEntry ?? this.entries.length - 1;
    const heard = new Set<number>();
    let tick = 0;
    let resumeTick = 0;
    this.entries.forEach(({ ticks, microseconds }, index) => {
      if (index === resumeAt) resumeTick = tick;
      tick += ticks;
      if (ticks > 0 && (index >= resumeAt || tick > startTick)) heard.add(microseconds);
    });
    if (heard.size <= 1) return true;
    return (
      this.loopEntry !== undefined &&
      resumeTick <= startTick &&
      (endTick - startTick) % (tick - resumeTick) === 0
    );
  }
}
