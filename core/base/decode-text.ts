import { strFromU8 } from 'fflate';

const SNIFFED_BYTES = 512;

function fromUtf16(bytes: Uint8Array, lowByte: 0 | 1): string {
  const units = new Uint16Array(bytes.length >> 1);
  for (let i = 0; i < units.length; i++)
    units[i] = bytes[2 * i + lowByte] | (bytes[2 * i + 1 - lowByte] << 8);
  let text = '';
  for (let at = 0; at < units.length; at += 8192)
    text += String.fromCharCode(...units.subarray(at, at + 8192));
  return text;
}

/** Which byte of each pair is the low one, if this is UTF-16. Without a mark, zero high bytes give it away. */
function utf16LowByte(bytes: Uint8Array): 0 | 1 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 0;
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 1;
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at & 1] += byte === 0 ? 1 : 0));
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 32) return 0;
  if (zeros[0] > head.length / 4 && zeros[1] < head.length / 32) return 1;
  return undefined;
}

/**
 * Reads UTF-8 or UTF-16 of either order, with or without a byte-order mark. Other code pages keep their ASCII,
 * which is all that source text needs outside its comments.
 */
export function decodeText(bytes: Uint8Array): string {
  const lowByte = utf16LowByte(bytes);
  const text = lowByte === undefined ? strFromU8(bytes) : fromUtf16(bytes, lowByte);
  return text.replace(/^\uFEFF+/, '');
}

/** Whether the start of a file reads as text in an encoding that `decodeText` knows. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const head = decodeText(bytes.subarray(0, 4 * SNIFFED_BYTES));
  const isControl = (code: number): boolean => code < 0x09 || (code > 0x0d && code < 0x20 && code !== 0x1a);
  for (let i = 0; i < head.length; i++) if (isControl(head.charCodeAt(i))) return false;
  return head.length > 0;
}
