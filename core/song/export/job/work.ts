/** Thrown by `Work.pause` to stop a job. */
export class Cancelled extends Error {
  override readonly name: string = 'Cancelled';

  constructor() {
    super('Cancelled.');
  }
}

/** How a long job reports to whoever started it, and gives way to other work. */
export interface Work {
  /** From 0 to 1. */
  progress(fraction: number): void;
  /** Awaited about every 10 ms. Throws `Cancelled` to stop the job. */
  readonly pause: () => Promise<void>;
}

export const UNWATCHED: Work = { progress: () => undefined, pause: () => Promise.resolve() };

/** The `index`th of `count` equal parts of a job. */
export function partOf(work: Work, index: number, count: number): Work {
  return { progress: (fraction) => work.progress((index + fraction) / count), pause: work.pause };
}
