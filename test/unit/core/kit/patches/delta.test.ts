import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { holdsPieces, joined } from '../../../../../core/base/pieces';
import { applyDelta, deltaBetween } from '../../../../../core/kit/patches/delta';
import { noise } from '../../../../support/archives';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';

const newBytes = (delta) => delta.reduce((sum, { kind, size }) => sum + (kind === 'new' ? size : 0), 0);

describe('a delta', () => {
  it('makes the target from the source, however that is split', () => {
    const files = mutationsOf(concatBytes([noise(700), new Uint8Array(90), noise(300)]));
    fc.assert(
      fc.property(files, files, fc.nat(1000), (source, target, split) => {
        const pieces = applyDelta(
          [source.subarray(0, split), source.subarray(split)],
          deltaBetween(source, target),
        );
        expect(Buffer.compare(joined(pieces), target)).toBe(0);
        expect([holdsPieces(target, pieces), holdsPieces(concatBytes([target, [0]]), pieces)]).toEqual([
          true,
          false,
        ]);
      }),
      fuzzOptions(150),
    );
  });

  it('finds what has moved in a large file, and spells out only what is new', () => {
    const source = noise(8 << 20);
    const moved = source.subarray(1001, 500_000);
    const target = concatBytes([
      source.subarray(0, 1001),
      new Uint8Array(moved.length).fill(255),
      source.subarray(500_000),
      [1, 2, 3],
      moved,
    ]);
    expect(newBytes(deltaBetween(source, target))).toBeLessThanOrEqual(3);
  });
});
