import { hexOffset } from '../../../base/numbers';
import { InputError } from '../../../model/diagnostic';
import type { Performance } from '../../../model/performance';

export const MOST_LOOPS = 100;

/** A file that is made as it is read. */
export interface Exported {
  /** In bytes. */
  readonly size: number;
  /** Can be gone through once. Throws `Cancelled` if the job is stopped. */
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export function whole(bytes: Uint8Array): Exported {
  return { size: bytes.length, chunks: [bytes] };
}

/** The whole file, for a file system that cannot append. */
export async function collect({ size, chunks }: Exported): Promise<Uint8Array> {
  const bytes = new Uint8Array(size);
  let at = 0;
  for await (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export function checkLoops(loops: number): void {
  if (Number.isInteger(loops) && loops >= 1 && loops <= MOST_LOOPS) return;
  throw new InputError(`The number of loops must be a whole number from 1 to ${MOST_LOOPS}, not ${loops}.`);
}

const MOST_PROBLEMS = 5;

/** What went wrong while the song was performed, a sentence each. */
export function problemsOf({ diagnostics }: Performance): string[] {
  const problems = diagnostics.filter(({ severity }) => severity !== 'info');
  const told = problems
    .slice(0, MOST_PROBLEMS)
    .map(({ offset, message }) => `At ${hexOffset(offset)}: ${message}`);
  if (problems.length > MOST_PROBLEMS) told.push(`${problems.length} problems were met in all.`);
  return told;
}

/** The last whole turn of the loop that is over by `tick`. Unlike the first, it starts as every later turn does. */
export function lastTurn({ loop }: Performance, tick: number): Performance['loop'] {
  if (!loop || tick < loop.endTick) return undefined;
  const length = loop.endTick - loop.startTick;
  const endTick = loop.endTick + length * Math.floor((tick - loop.endTick) / length);
  return { startTick: endTick - length, endTick };
}
