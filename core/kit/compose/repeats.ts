import { sortSuffixes, type Suffixes } from './suffixes';

/** A run of tokens that stands in several places. */
export interface Repeat {
  readonly length: number;
  /** Rising. No two runs of any repeats overlap. */
  readonly starts: readonly number[];
}

export interface RepeatSearch {
  /** Equal numbers stand for equal commands. They are below the list's length, and the last is unique. */
  readonly tokens: Int32Array;
  /** By token: its bytes. */
  readonly sizes: readonly number[];
  /** Whether a run may begin at this place. */
  canStart(at: number): boolean;
  /** The bytes saved by storing a run of this size once for so many uses. */
  saving(bytes: number, uses: number): number;
}

/** Tokens. It bounds the work on music that repeats endlessly, and is the most that a Saturn reference counts. */
const LONGEST_RUN = 255;
/** Bytes. To save fewer is not worth a label and a detour to whoever reads the result. */
const LEAST_SAVING = 8;

/** A run, with the range of sorted suffixes that begin with it. */
interface Candidate {
  readonly length: number;
  readonly from: number;
  readonly to: number;
}

function* candidatesOf({ shared }: Suffixes): Generator<Candidate> {
  const open = [{ length: 0, from: 0 }];
  for (let to = 1; to <= shared.length; to++) {
    const length = to < shared.length ? Math.min(LONGEST_RUN, shared[to]) : 0;
    let from = to - 1;
    for (let top = open[open.length - 1]; top.length > length; top = open[open.length - 1]) {
      from = top.from;
      yield { length: top.length, from, to };
      open.pop();
    }
    if (length > open[open.length - 1].length) open.push({ length, from });
  }
}

/** Which tokens are still free to join a repeat. */
class Room {
  /** By place: the free tokens from there on, up to LONGEST_RUN. */
  private readonly free: Uint8Array;

  constructor(size: number) {
    this.free = new Uint8Array(size).fill(LONGEST_RUN);
  }

  /** As many of the places as can hold a run without overlapping. */
  places(starts: Int32Array, { length, from, to }: Candidate): number[] {
    const places: number[] = [];
    for (let index = from; index < to; index++)
      if (this.free[starts[index]] >= length) places.push(starts[index]);
    let end = 0;
    return places
      .sort((a, b) => a - b)
      .filter((start) => {
        if (start < end) return false;
        end = start + length;
        return true;
      });
  }

  take(start: number, length: number): void {
    const { free } = this;
    free.fill(0, start, start + length);
    for (let at = start - 1; at >= 0 && free[at] > start - at; at--) free[at] = start - at;
  }
}

/**
 * Takes the run that saves most, again and again. A run's saving can only fall as others are taken, so each waits
 * under its last known saving and is counted again only when its turn comes.
 */
export function findRepeats(search: RepeatSearch): Repeat[] {
  const { tokens, sizes } = search;
  const offsets = new Int32Array(tokens.length + 1);
  tokens.forEach((token, at) => (offsets[at + 1] = offsets[at] + sizes[token]));
  const suffixes = sortSuffixes(tokens);
  const { starts } = suffixes;
  const savingOf = ({ from, length }: Candidate, uses: number): number =>
    Math.min(
      offsets[tokens.length],
      search.saving(offsets[starts[from] + length] - offsets[starts[from]], uses),
    );

  const waiting = new Map<number, Candidate[]>();
  let most = 0;
  const enqueue = (candidate: Candidate, saving: number): void => {
    if (saving < LEAST_SAVING) return;
    most = Math.max(most, saving);
    const others = waiting.get(saving);
    if (others) others.push(candidate);
    else waiting.set(saving, [candidate]);
  };
  for (const candidate of candidatesOf(suffixes)) {
    const uses = Math.min(candidate.to - candidate.from, Math.floor(tokens.length / candidate.length));
    if (search.canStart(starts[candidate.from])) enqueue(candidate, savingOf(candidate, uses));
  }

  const room = new Room(tokens.length);
  const repeats: Repeat[] = [];
  for (let turn = most; turn >= LEAST_SAVING; turn--) {
    for (const candidate of waiting.get(turn) ?? []) {
      const places = room.places(starts, candidate);
      if (places.length < 2) continue;
      const saving = savingOf(candidate, places.length);
      if (saving < turn) {
        enqueue(candidate, saving);
        continue;
      }
      for (const start of places) room.take(start, candidate.length);
      repeats.push({ length: candidate.length, starts: places });
    }
  }
  return repeats;
}
