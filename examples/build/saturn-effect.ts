import { EXB, INPUT, PROGRAM_BYTES, SHORTEST_RING } from '../../core/formats/saturn/bank/effect-program';
import { U16BE } from '../../core/kit/listing/codecs';

/**
 * A step of the DSP. It multiplies one source by `gain`, and starts a new sum with that or adds it to the last.
 * What it stores is the sum as the step before left it.
 */
export interface StepPlan {
  /** The source: a send, a word that was fetched, or else a temporary. */
  readonly send?: number;
  readonly fetched?: number;
  readonly temp?: number;
  /** From -1 to just under 1. */
  readonly gain?: number;
  readonly starts?: boolean;
  /** A temporary's number is one higher in each later sample, and so is a place in the ring. */
  readonly toTemp?: number;
  readonly toRing?: number;
  readonly toOutput?: number;
  /** Starts to fetch from this place in the ring. The next step that has `toFetched` keeps the word. */
  readonly fromRing?: number;
  readonly toFetched?: number;
}

/** The number of a value in a table, to which it is added if it is new. */
function indexIn(table: number[], value: number): number {
  return table.includes(value) ? table.indexOf(value) : table.push(value) - 1;
}

/** The ring can be reached only in odd steps. A step with nothing in it keeps the sum. */
function aligned(steps: readonly StepPlan[]): StepPlan[] {
  const placed: StepPlan[] = [];
  for (const step of steps) {
    if ((step.toRing ?? step.fromRing ?? step.toFetched) !== undefined && placed.length % 2 === 0)
      placed.push({});
    placed.push(step);
  }
  return placed;
}

/** A Saturn .EXB file, with the shortest ring that holds all its places. */
export function buildEffectProgram(name: string, steps: readonly StepPlan[]): Uint8Array {
  const [coefficients, addresses]: number[][] = [[0], [0]];
  const flagged = (value: number | undefined, flag: number, place = 0): number =>
    value === undefined ? 0 : flag | (value << place);
  const words = aligned(steps).flatMap((step) => [
    ((step.temp ?? 0) << 8) | flagged(step.toTemp, 0x80),
    0x2000 |
      flagged(step.send === undefined ? step.fetched : INPUT.sends + step.send, 0x8000, 6) |
      flagged(step.toFetched, 0x20),
    (step.toRing === undefined ? 0 : 0x4000) |
      (step.fromRing === undefined ? 0 : 0x2000) |
      flagged(step.toOutput, 0x1000, 8) |
      (step.starts ? 2 : 1),
    (indexIn(coefficients, Math.round(4096 * (step.gain ?? 0)) << 3) << 9) |
      (indexIn(addresses, step.toRing ?? step.fromRing ?? 0) << 2),
  ]);
  const file = new Uint8Array(PROGRAM_BYTES);
  const put = (values: readonly number[], at: number): void =>
    file.set(
      values.flatMap((value) => U16BE.write(value & 0xffff)),
      at,
    );
  file.set(Array.from(name, (letter) => letter.charCodeAt(0)));
  file[EXB.ringCode] = Math.max(0, Math.ceil(Math.log2((Math.max(...addresses) + 1) / SHORTEST_RING)));
  put(coefficients, EXB.coefficients);
  put(addresses, EXB.addresses);
  put(words, EXB.steps);
  return file;
}
