import { u16leAt, u32leAt, u8At } from '../../../base/bytes';
import { LIMITS } from '../../../model/limits';

const SSAR_POOL_POINTER = 0x18;
export const SSAR_COUNT = 0x1c;
export const SSAR_FIRST_ENTRY = 0x20;
export const SSAR_ENTRY_SIZE = 12;
const UNUSED = 0xffffffff;

/** How a game starts a sequence. An SDAT's INFO block and an SSAR's entries store these alike. */
export interface PlaySettings {
  /** The number of a bank in the SDAT. */
  readonly bank: number;
  readonly volume: number;
  readonly channelPriority: number;
  readonly playerPriority: number;
  /** The number of a player in the SDAT, which has the channel mask. */
  readonly player: number;
}

export interface SsarEntry extends PlaySettings {
  readonly index: number;
  /** The offset of its first command, from the start of the pool. */
  readonly start: number;
}

export function playSettingsAt(bytes: Uint8Array, at: number): PlaySettings {
  return {
    bank: u16leAt(bytes, at),
    volume: u8At(bytes, at + 2),
    channelPriority: u8At(bytes, at + 3),
    playerPriority: u8At(bytes, at + 4),
    player: u8At(bytes, at + 5),
  };
}

/** How many records the table has, unused ones included: as many as it claims, if they fit before the pool. */
export function ssarRecordCount(bytes: Uint8Array): number {
  const pool = u32leAt(bytes, SSAR_POOL_POINTER);
  const tableEnd = pool >= SSAR_FIRST_ENTRY && pool <= bytes.length ? pool : bytes.length;
  const room = Math.max(0, Math.floor((tableEnd - SSAR_FIRST_ENTRY) / SSAR_ENTRY_SIZE));
  return Math.min(u32leAt(bytes, SSAR_COUNT), room, LIMITS.songsPerFile);
}

/** Undefined for an unused entry, or one that the table does not have. */
export function ssarEntry(bytes: Uint8Array, index: number): SsarEntry | undefined {
  if (index < 0 || index >= ssarRecordCount(bytes)) return undefined;
  const at = SSAR_FIRST_ENTRY + index * SSAR_ENTRY_SIZE;
  const start = u32leAt(bytes, at);
  return start === UNUSED ? undefined : { index, start, ...playSettingsAt(bytes, at + 4) };
}

/** The entries that are in use, in order. */
export function ssarEntries(bytes: Uint8Array): SsarEntry[] {
  return Array.from({ length: ssarRecordCount(bytes) }, (_, index) => ssarEntry(bytes, index) ?? []).flat();
}
