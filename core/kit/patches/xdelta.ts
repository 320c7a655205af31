import { concatBytes } from '../../base/bytes';
import { U32BE, VARIABLE_LENGTH } from '../listing/codecs';
import { type Delta, deltaBetween, type Stretch } from './delta';

// VCDIFF (RFC 3284) with xdelta's checksum, and without the secondary compression that other patchers refuse.
const HEADER = [0xd6, 0xc3, 0xc4, 0, 0];
const HAS = { source: 1, checksum: 4 } as const;
const INSTRUCTION = { run: 0x00, new: 0x01, copy: 0x13 } as const;
/** xdelta3 takes no more than twice this. */
const WINDOW_BYTES = 8 << 20;
const ADLER_MODULUS = 65521;
/** As many bytes as keep the sums within a small integer. */
const ADLER_BLOCK = 2048;

const number = (value: number): number[] => VARIABLE_LENGTH.write(value);

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(bytes.length, at + ADLER_BLOCK); at < end; at++) high += low += bytes[at];
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

function partOf(stretch: Stretch, start: number, size: number): Stretch {
  if (stretch.kind === 'copy') return { ...stretch, from: stretch.from + start, size };
  if (stretch.kind === 'run') return { ...stretch, size };
  return { ...stretch, bytes: stretch.bytes.subarray(start, start + size), size };
}

function windowsOf(delta: Delta): Delta[] {
  const windows: Stretch[][] = [[]];
  let room = WINDOW_BYTES;
  for (const stretch of delta) {
    for (let start = 0; start < stretch.size;) {
      if (room === 0) {
        windows.push([]);
        room = WINDOW_BYTES;
      }
      const size = Math.min(room, stretch.size - start);
      windows[windows.length - 1].push(partOf(stretch, start, size));
      start += size;
      room -= size;
    }
  }
  return windows;
}

function writeWindow(stretches: Delta, output: Uint8Array): Uint8Array {
  const copies = stretches.filter((stretch) => stretch.kind === 'copy');
  const start = copies.reduce((least, { from }) => Math.min(least, from), Infinity);
  const end = copies.reduce((most, { from, size }) => Math.max(most, from + size), 0);
  const sections = [
    stretches.map((stretch) =>
      stretch.kind === 'new' ? stretch.bytes : stretch.kind === 'run' ? [stretch.byte] : [],
    ),
    stretches.map(({ kind, size }) => [INSTRUCTION[kind], ...number(size)]),
    copies.map(({ from }) => number(from - start)),
  ].map(concatBytes);
  const body = concatBytes([
    number(output.length),
    [0],
    ...sections.map(({ length }) => number(length)),
    U32BE.write(adler32(output)),
    ...sections,
  ]);
  const head =
    copies.length > 0
      ? [HAS.checksum | HAS.source, ...number(end - start), ...number(start)]
      : [HAS.checksum];
  return concatBytes([head, number(body.length), body]);
}

export function writeXdelta(source: Uint8Array, target: Uint8Array): Uint8Array {
  const windows = windowsOf(deltaBetween(source, target)).map((stretches, index) =>
    writeWindow(stretches, target.subarray(index * WINDOW_BYTES, (index + 1) * WINDOW_BYTES)),
  );
  return concatBytes([HEADER, ...windows]);
}
