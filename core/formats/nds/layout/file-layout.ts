import { hasText, u32leAt } from '../../../base/bytes';
import { FIT, type Fit } from '../../../model/format';
import { SSAR_ENTRY_SIZE, SSAR_FIRST_ENTRY, ssarEntry, ssarRecordCount } from './ssar-entries';

export type Magic = 'SSEQ' | 'SSAR';

export const BLOCK_START = 0x10;
const COMMANDS_POINTER = 0x18;
const SSEQ_HEADER_SIZE = 0x1c;

/** Where a song's commands lie in its file. */
export interface Code {
  readonly bytes: Uint8Array;
  /** What the offsets in commands count from. */
  readonly base: number;
  /** Where track 0 begins. Absent for an entry that is not in use. */
  readonly start?: number;
}

export function detectFile(bytes: Uint8Array, magic: Magic): Fit {
  if (!hasText(bytes, 0, magic)) return FIT.none;
  return hasText(bytes, 4, '\xff\xfe') || hasText(bytes, BLOCK_START, 'DATA') ? FIT.magic : FIT.damaged;
}

/** Rippers fill the files that they strip with zeros. */
export function isBlank(bytes: Uint8Array): boolean {
  return bytes.length > 0 && bytes.every((byte) => byte === 0);
}

export function headerEnd(magic: Magic, bytes: Uint8Array): number {
  return magic === 'SSEQ' ? SSEQ_HEADER_SIZE : SSAR_FIRST_ENTRY + ssarRecordCount(bytes) * SSAR_ENTRY_SIZE;
}

/** Where the header says that the commands are, or right after it if they cannot be there. */
function commandsBase(magic: Magic, bytes: Uint8Array): number {
  const earliest = headerEnd(magic, bytes);
  const stated = u32leAt(bytes, COMMANDS_POINTER);
  return stated >= earliest && stated <= bytes.length ? stated : earliest;
}

export function codeOf(magic: Magic, bytes: Uint8Array, entry: number): Code {
  if (isBlank(bytes)) return { bytes, base: bytes.length };
  const base = commandsBase(magic, bytes);
  const start = magic === 'SSEQ' ? 0 : ssarEntry(bytes, entry)?.start;
  return { bytes, base, start: start === undefined ? undefined : base + start };
}
