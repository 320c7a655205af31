import { once } from '../../base/cache';
import { commonLength, type Pieces, piecesBetween, viewOf } from '../../base/pieces';

/** One stretch of a changed file: bytes of the old one, one byte repeated, or new bytes. */
export type Stretch =
  | { readonly kind: 'copy'; readonly from: number; readonly size: number }
  | { readonly kind: 'run'; readonly byte: number; readonly size: number }
  | { readonly kind: 'new'; readonly bytes: Uint8Array; readonly size: number };

export type Delta = readonly Stretch[];

/** A shorter match costs more to describe than to spell out. A multiple of 4. */
const SHORTEST_MATCH = 16;
/** Most changes are a few bytes in place. Only a longer one is worth indexing the source for. */
const LONGEST_IN_PLACE = 64;
const INDEX_BITS = 19;
const MOST_INDEXED = 1 << (INDEX_BITS - 1);

function hashAt(words: DataView, at: number): number {
  let hash = 0;
  for (let i = 0; i < SHORTEST_MATCH; i += 4) hash = Math.imul(hash ^ words.getInt32(at + i), 0x9e3779b1);
  return hash >>> (32 - INDEX_BITS);
}

/** By hash: a place in the source. A large source is sampled sparsely, and matches are then followed backwards. */
function indexOf(source: Uint8Array): Int32Array {
  const index = new Int32Array(1 << INDEX_BITS);
  const words = viewOf(source);
  const step = Math.max(SHORTEST_MATCH, Math.ceil(source.length / MOST_INDEXED));
  for (let at = 0; at + SHORTEST_MATCH <= source.length; at += step) index[hashAt(words, at)] = at;
  return index;
}

function startsAlike(a: Uint8Array, atA: number, b: Uint8Array, atB: number): boolean {
  if (atA < 0 || atA + SHORTEST_MATCH > a.length) return false;
  for (let i = 0; i < SHORTEST_MATCH; i++) if (a[atA + i] !== b[atB + i]) return false;
  return true;
}

/** How to make `target` from `source`. It finds what stayed and what moved. New bytes are copies, not views. */
export function deltaBetween(source: Uint8Array, target: Uint8Array): Delta {
  const delta: Stretch[] = [];
  const index = once(() => indexOf(source));
  const words = viewOf(target);
  let done = 0;
  /** How far the last copy had moved, since the next has most likely moved as far. */
  let shift = 0;
  const addNew = (end: number): void => {
    if (end > done) delta.push({ kind: 'new', bytes: target.slice(done, end), size: end - done });
  };

  for (let at = 0; at + SHORTEST_MATCH <= target.length;) {
    let from = at + shift;
    if (!startsAlike(source, from, target, at)) from = at;
    if (!startsAlike(source, from, target, at) && startsAlike(target, at + 1, target, at)) {
      const size = 1 + commonLength(target.subarray(at), target.subarray(at + 1));
      addNew(at);
      delta.push({ kind: 'run', byte: target[at], size });
      done = at += size;
      continue;
    }
    if (at - done >= LONGEST_IN_PLACE && !startsAlike(source, from, target, at))
      from = index()[hashAt(words, at)];
    if (!startsAlike(source, from, target, at)) {
      at++;
      continue;
    }
    shift = from - at;
    while (at > done && at + shift > 0 && source[at + shift - 1] === target[at - 1]) at--;
    const size = commonLength(source.subarray(at + shift), target.subarray(at));
    addNew(at);
    delta.push({ kind: 'copy', from: at + shift, size });
    done = at += size;
  }
  addNew(target.length);
  return delta;
}

/** The changed file, sharing with `source` all that it has in common with it. */
export function applyDelta(source: Pieces, delta: Delta): Pieces {
  return delta.flatMap((stretch) => {
    if (stretch.kind === 'copy') return piecesBetween(source, stretch.from, stretch.from + stretch.size);
    return stretch.kind === 'new' ? stretch.bytes : new Uint8Array(stretch.size).fill(stretch.byte);
  });
}
