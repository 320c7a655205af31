import fc from 'fast-check';
import { expect } from 'vitest';

/** `FUZZ_RUNS` multiplies the runs and `FUZZ_SEED` changes the inputs, for a long campaign. */
export function fuzzOptions(runs = 100) {
  return { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: runs * Number(process.env.FUZZ_RUNS ?? 1) };
}

const TELLING_BYTES = [0x00, 0x01, 0x7f, 0x80, 0xfe, 0xff];
const HEADER_BYTES = 96;

const mutation = fc.record({
  kind: fc.constantFrom('set', 'set', 'set', 'fill', 'insert', 'remove', 'cut'),
  place: fc.noBias(fc.nat()),
  inHeader: fc.boolean(),
  value: fc.oneof(fc.constantFrom(...TELLING_BYTES), fc.noBias(fc.nat(255))),
});

function mutate(bytes, { kind, place, inHeader, value }) {
  const at = place % Math.max(1, inHeader ? Math.min(HEADER_BYTES, bytes.length) : bytes.length);
  if (kind === 'cut') return bytes.slice(0, at);
  if (kind === 'set' || kind === 'fill') return bytes.slice().fill(value, at, at + (kind === 'set' ? 1 : 4));
  const inserted = kind === 'insert' ? [value] : [];
  return new Uint8Array(
    Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + 1 - inserted.length)]),
  );
}

/** Damaged copies of some files. */
export function mutationsOf(...files) {
  return fc
    .tuple(fc.constantFrom(...files), fc.array(mutation, { minLength: 1, maxLength: 6 }))
    .map(([bytes, mutations]) => mutations.reduce(mutate, bytes));
}

/** Every byte is in exactly one row. */
export function expectPartition(listing, bytes) {
  let end = 0;
  const misplaced = listing.rows.find((row) => {
    const follows = row.offset === end && row.size > 0;
    end += row.size;
    return !follows;
  });
  expect(misplaced).toBeUndefined();
  expect(end).toBe(bytes.length);
}
