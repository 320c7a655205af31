import type { GameWrite } from '../../model/trace';

/** Carries out a song's `writes`, each at its own moment. */
export class GameWrites {
  /** The next one is last. */
  private readonly queue: GameWrite[];
  private tick = -1;
  private commandsThisTick = 0;

  constructor(
    writes: readonly GameWrite[] = [],
    private readonly set: (variable: number, value: number) => void,
  ) {
    this.queue = [...writes].sort((a, b) => a.tick - b.tick || a.after - b.after).reverse();
  }

  /** While one is still to come, the song cannot be known to loop. */
  get arePending(): boolean {
    return this.queue.length > 0;
  }

  /** Call it just before each `Listener.command`. */
  beforeCommand(tick: number): void {
    if (!this.arePending) return;
    if (tick !== this.tick) this.commandsThisTick = 0;
    this.tick = tick;
    for (let next = this.queue.at(-1); next && this.isDue(next); next = this.queue.at(-1)) {
      this.queue.pop();
      this.set(next.variable, next.value);
    }
    this.commandsThisTick++;
  }

  private isDue({ tick, after }: GameWrite): boolean {
    return tick < this.tick || (tick === this.tick && after <= this.commandsThisTick);
  }
}
