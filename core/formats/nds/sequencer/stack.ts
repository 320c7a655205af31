import { STACK_SIZE } from '../layout/instruction';

/** A track's calls and loops, which share three places. */
export class Stack {
  depth = 0;
  private readonly positions = new Array<number>(STACK_SIZE).fill(0);
  /** A call leaves the count of its place as the last loop there left it. */
  private readonly counts = new Array<number>(STACK_SIZE).fill(0);
  private readonly isLoop = new Array<boolean>(STACK_SIZE).fill(false);
  private cachedKey: string | undefined = '';

  get isFull(): boolean {
    return this.depth === STACK_SIZE;
  }

  /** The same text for the same entries. */
  get key(): string {
    return (this.cachedKey ??= this.entries()
      .map(({ position, count }) => `${position}:${count ?? ''}`)
      .join());
  }

  /** Outermost first. A call has no count, and 0 stands for an endless loop. */
  entries(): { position: number; count?: number }[] {
    return this.positions
      .slice(0, this.depth)
      .map((position, place) => ({ position, count: this.isLoop[place] ? this.counts[place] : undefined }));
  }

  /** A loop, or without a count a call. */
  push(position: number, count?: number): void {
    this.positions[this.depth] = position;
    this.isLoop[this.depth] = count !== undefined;
    if (count !== undefined) this.counts[this.depth] = count;
    this.depth++;
    this.cachedKey = undefined;
  }

  /** Where `ret` goes, if anywhere. */
  pop(): number | undefined {
    this.cachedKey = undefined;
    return this.depth > 0 ? this.positions[--this.depth] : undefined;
  }

  /** Where `loop_end` goes, if anywhere. */
  repeat(): number | undefined {
    const top = this.depth - 1;
    if (top < 0) return undefined;
    if (this.counts[top] === 1) {
      this.pop();
      return undefined;
    }
    if (this.counts[top] > 0) this.counts[top]--;
    this.cachedKey = undefined;
    return this.positions[top];
  }
}
