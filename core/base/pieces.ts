import { concatBytes } from './bytes';

/** A file as stretches laid end to end. They are mostly views of an earlier state, so a change costs little. */
export type Pieces = readonly Uint8Array[];

export function sizeOf(pieces: Pieces): number {
  return pieces.reduce((size, piece) => size + piece.length, 0);
}

/** A single piece is not copied. */
export function joined(pieces: Pieces): Uint8Array {
  return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
}

/** Views of the bytes from `start` up to `end`, as far as there are any. */
export function piecesBetween(pieces: Pieces, start: number, end = Infinity): Uint8Array[] {
  const views: Uint8Array[] = [];
  let at = 0;
  for (const piece of pieces) {
    if (at >= end) break;
    const view = piece.subarray(Math.max(0, start - at), end - at);
    if (view.length > 0) views.push(view);
    at += piece.length;
  }
  return views;
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** How many bytes two arrays start alike with. Going by words makes it fast enough for a ROM. */
export function commonLength(a: Uint8Array, b: Uint8Array): number {
  const most = Math.min(a.length, b.length);
  const [wordsOfA, wordsOfB] = [viewOf(a), viewOf(b)];
  let at = 0;
  while (at + 4 <= most && wordsOfA.getInt32(at, true) === wordsOfB.getInt32(at, true)) at += 4;
  while (at < most && a[at] === b[at]) at++;
  return at;
}

/** Whether `bytes` are what the pieces hold. */
export function holdsPieces(bytes: Uint8Array, pieces: Pieces): boolean {
  let at = 0;
  for (const piece of pieces) {
    if (commonLength(bytes.subarray(at), piece) < piece.length) return false;
    at += piece.length;
  }
  return at === bytes.length;
}
