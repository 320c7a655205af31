import { hasText, u16leAt, u32leAt } from '../../../base/bytes';

const MAGICS = ['SDAT', 'SSEQ', 'SSAR', 'SBNK', 'SWAR'] as const;
export type Magic = (typeof MAGICS)[number];

export const FILE_SIZE_FIELD = 0x08;
const HEADER_SIZE_FIELD = 0x0c;
const DATA_BLOCK = 0x10;
const DATA_SIZE_FIELD = 0x14;
/** The common header and that of the DATA block. */
const SMALLEST_FILE = 0x18;

const hasByteOrderMark = (bytes: Uint8Array, at: number): boolean =>
  bytes[at + 4] === 0xff && bytes[at + 5] === 0xfe;

/** The kind of DS sound file that starts here, going by its magic and byte-order mark. */
export function magicAt(bytes: Uint8Array, at = 0): Magic | undefined {
  return hasByteOrderMark(bytes, at) ? MAGICS.find((magic) => hasText(bytes, at, magic)) : undefined;
}

/** Every offset in a stretch at which `magicAt` finds something, in order. */
export function signatureOffsets(bytes: Uint8Array, from = 0, to = bytes.length): number[] {
  const isMagicLetter = new Uint8Array(256);
  for (const letter of MAGICS.join('')) isMagicLetter[letter.charCodeAt(0)] = 1;
  const offsets: number[] = [];
  // Wherever four letters lie, exactly one of them is on a probe.
  for (let probe = from + 3; probe < Math.min(to + 3, bytes.length); probe += 4) {
    if (isMagicLetter[bytes[probe]] === 0) continue;
    for (let at = probe - 3; at <= probe && at < to; at++) if (magicAt(bytes, at)) offsets.push(at);
  }
  return offsets;
}

/** The size of the SSEQ, SSAR, SBNK or SWAR that these bytes start with, or 0 if its header is not sound. */
export function dataFileSize(bytes: Uint8Array): number {
  if (u16leAt(bytes, HEADER_SIZE_FIELD) !== DATA_BLOCK || !hasText(bytes, DATA_BLOCK, 'DATA')) return 0;
  const claims = [u32leAt(bytes, FILE_SIZE_FIELD), DATA_BLOCK + u32leAt(bytes, DATA_SIZE_FIELD)];
  const fitting = claims.filter((size) => size <= bytes.length);
  const size = fitting.length > 0 ? Math.max(...fitting) : bytes.length;
  return size > SMALLEST_FILE ? size : 0;
}
