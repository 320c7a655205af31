import type { VabLayout } from '../bank/vab';

const BLOCK_BYTES = 16;
const LAST_FILTER = 4;
const ALL_FLAGS = 7;
const END_FLAG = 1;
/** Samples are sent to the chip from addresses that are multiples of this. */
const ALIGNMENT = 4;
/** How far from its header a bank's samples are looked for: twice the console's memory. */
const REACH_BYTES = 4 << 20;
/** What the usual start of a sample, its end flag and data in its second block each add to a place's score. */
const POINTS = { blankStart: 2, endInLastBlock: 2, dataFollows: 1 };
const FULL_POINTS = POINTS.blankStart + POINTS.endInLastBlock + POINTS.dataFollows;

/** From a start up to an end. */
export type Span = readonly [start: number, end: number];

/** Where each sample lies, counted from the first. */
function sampleSpans({ sampleSizes }: VabLayout): Span[] {
  let end = 0;
  return sampleSizes
    .map((size): Span => [end, (end += size)])
    .filter(([from, to]) => to - from >= BLOCK_BYTES);
}

const isBlock = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] >> 4 <= LAST_FILTER && bytes[at + 1] <= ALL_FLAGS;

const endsSample = (bytes: Uint8Array, block: number): boolean =>
  (bytes[block + 1] & END_FLAG) !== 0 && isBlock(bytes, block);

/** Sony's tools put one more block after the end of a sample that plays once. */
function endsRightly(bytes: Uint8Array, place: number, [start, end]: Span): boolean {
  const last = place + end - BLOCK_BYTES;
  return endsSample(bytes, last) || (end - start > BLOCK_BYTES && endsSample(bytes, last - BLOCK_BYTES));
}

function isBlank(bytes: Uint8Array, block: number): boolean {
  for (let at = block; at < block + BLOCK_BYTES; at++) if (bytes[at] !== 0) return false;
  return true;
}

function isAdpcm(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at += BLOCK_BYTES) if (!isBlock(bytes, at)) return false;
  return true;
}

/** How many samples do not end where the header says, if they are read from `place`, and how many there are. */
export function misfits(bytes: Uint8Array, place: number, layout: VabLayout): [wrong: number, of: number] {
  const spans = sampleSpans(layout).filter(([, end]) => place + end <= bytes.length);
  return [spans.filter((span) => !endsRightly(bytes, place, span)).length, spans.length];
}

/** Finds the samples (VB) that belong to a header (VH) among other data, by where the header says that each ends. */
export class BodyFinder {
  private readonly taken: Span[] = [];
  /** Places and blocks that may still be tried, so that a file full of headers takes seconds at most. */
  private effortLeft = 200_000_000;

  constructor(private readonly bytes: Uint8Array) {}

  /** The place, if the samples are at `expected` or one block after it. */
  findAt(expected: number, layout: VabLayout): number | undefined {
    const spans = sampleSpans(layout);
    if (spans.length === 0) return expected + layout.bodySize <= this.bytes.length ? expected : undefined;
    const [here, next] = [expected, expected + BLOCK_BYTES].map((at) =>
      this.score(at, spans, layout.bodySize),
    );
    if (here < 0) return undefined;
    return this.take(next > here ? expected + BLOCK_BYTES : expected, layout);
  }

  /** The best place within reach that no other header has; of equals, the first after `expected`, or else before. */
  search(expected: number, layout: VabLayout): number | undefined {
    const spans = sampleSpans(layout);
    if (spans.length === 0) return undefined;
    let best = { place: -1, score: -1 };
    for (const step of [ALIGNMENT, -ALIGNMENT]) {
      const room = step > 0 ? this.bytes.length - layout.bodySize - expected : expected;
      let places = Math.min(room, REACH_BYTES) / ALIGNMENT;
      for (let place = expected; places >= 0 && this.effortLeft-- > 0; place += step, places--) {
        if (!endsRightly(this.bytes, place, spans[0])) continue;
        const score = this.score(place, spans, layout.bodySize);
        if (score > best.score) best = { place, score };
        if (score === FULL_POINTS * spans.length) return this.take(place, layout);
      }
    }
    return best.score < 0 ? undefined : this.take(best.place, layout);
  }

  /** For banks from careless tools: whether the bytes at `place` are samples, and at least half end rightly. */
  mostlyFits(place: number, layout: VabLayout): boolean {
    const end = place + layout.bodySize;
    const [wrong, count] = misfits(this.bytes, place, layout);
    return end <= this.bytes.length && 2 * wrong <= count && isAdpcm(this.bytes, place, end);
  }

  /** -1 if the samples cannot be there. */
  private score(place: number, spans: readonly Span[], size: number): number {
    const { bytes } = this;
    const end = place + size;
    if (end > bytes.length || !spans.every((span) => endsRightly(bytes, place, span))) return -1;
    this.effortLeft -= size / BLOCK_BYTES + this.taken.length;
    if (this.taken.some(([from, to]) => from < end && to > place) || !isAdpcm(bytes, place, end)) return -1;
    let score = 0;
    for (const [from, to] of spans) {
      if (isBlank(bytes, place + from)) score += POINTS.blankStart;
      if (!isBlank(bytes, place + from + BLOCK_BYTES)) score += POINTS.dataFollows;
      if (endsSample(bytes, place + to - BLOCK_BYTES)) score += POINTS.endInLastBlock;
    }
    return score;
  }

  private take(place: number, { bodySize }: VabLayout): number {
    this.taken.push([place, place + bodySize]);
    return place;
  }
}
