import { u32leAt } from '../../../base/bytes';

// An SBNK and an SWAR both have a count here, and after it one 32-bit word for each item.
export const TABLE_COUNT = 0x38;
export const TABLE_START = 0x3c;
/** Programs and waves have 16-bit numbers. */
const MOST_ITEMS = 0x10000;

export function claimedCount(bytes: Uint8Array): number {
  return u32leAt(bytes, TABLE_COUNT);
}

/** As many items as the file claims and has room for. */
export function itemCount(bytes: Uint8Array): number {
  return Math.max(0, Math.min(claimedCount(bytes), (bytes.length - TABLE_START) >> 2, MOST_ITEMS));
}

/** 0, which means none, for an item that the file lacks. */
export function itemWord(bytes: Uint8Array, index: number): number {
  return index < itemCount(bytes) ? u32leAt(bytes, TABLE_START + 4 * index) : 0;
}
