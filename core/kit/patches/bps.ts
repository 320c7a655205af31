import { concatBytes } from '../../base/bytes';
import { crc32 } from '../../base/crc32';
import { U32LE } from '../listing/codecs';
import { deltaBetween } from './delta';

const MAGIC = [0x42, 0x50, 0x53, 0x31];
const ACTION = { sourceRead: 0, targetRead: 1, sourceCopy: 2, targetCopy: 3 } as const;

/** 7 bits a byte, lowest first. Each further byte counts from 1, so that a number has one spelling. */
function number(value: number): number[] {
  const low = value % 128;
  return value < 128 ? [0x80 | low] : [low, ...number(Math.floor(value / 128) - 1)];
}

const action = (kind: number, size: number): number[] => number((size - 1) * 4 + kind);
const distance = (signed: number): number[] => number(2 * Math.abs(signed) + (signed < 0 ? 1 : 0));

export function writeBps(source: Uint8Array, target: Uint8Array): Uint8Array {
  const parts: ArrayLike<number>[] = [MAGIC, number(source.length), number(target.length), number(0)];
  const cursor = { source: 0, target: 0 };
  let at = 0;
  for (const stretch of deltaBetween(source, target)) {
    const { size } = stretch;
    if (stretch.kind === 'new') {
      parts.push(action(ACTION.targetRead, size), stretch.bytes);
    } else if (stretch.kind === 'run') {
      // One byte, and then a copy that overlaps itself.
      parts.push(action(ACTION.targetRead, 1), [stretch.byte]);
      parts.push(action(ACTION.targetCopy, size - 1), distance(at - cursor.target));
      cursor.target = at + size - 1;
    } else if (stretch.from === at) {
      parts.push(action(ACTION.sourceRead, size));
    } else {
      parts.push(action(ACTION.sourceCopy, size), distance(stretch.from - cursor.source));
      cursor.source = stretch.from + size;
    }
    at += size;
  }
  const body = concatBytes([...parts, U32LE.write(crc32(source)), U32LE.write(crc32(target))]);
  return concatBytes([body, U32LE.write(crc32(body))]);
}
