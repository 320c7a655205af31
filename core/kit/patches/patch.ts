import { crc32 } from '../../base/crc32';
import { extensionOf } from '../../base/file-names';
import { hex } from '../../base/numbers';
import { writeBps } from './bps';
import { writeXdelta } from './xdelta';

/** BPS if its name says so, else xdelta. */
export function writePatch(fileName: string, source: Uint8Array, target: Uint8Array): Uint8Array {
  return (extensionOf(fileName) === 'bps' ? writeBps : writeXdelta)(source, target);
}

/** What those who apply a patch need to know, since a trimmed or other dump will not do. */
export function describeBase(source: Uint8Array): string {
  return `It applies to a file of ${source.length} bytes with the CRC-32 ${hex(crc32(source), 8)}.`;
}
