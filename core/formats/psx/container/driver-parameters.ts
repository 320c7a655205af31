import { hasText, littleEndianAt, u32leAt } from '../../../base/bytes';

export const ADDRESS_MASK = 0x1fffff;
const MARK = 'PSF_DRIVER_INFO:';
/** The driver's load address, entry and name, and three words about the game that it was made for. */
const FIXED_BYTES = 24;
const PATCH_BYTES = 8;
const PARAMETER_BYTES = 12;
const MOST_RECORDS = 256;

/** The setting that each known parameter gives. One driver takes 0 to mean a default of its own. */
const PARAMETERS: readonly { name: string; key: string; forZero?: number }[] = [
  { name: 'LSequence Volume', key: 'volume' },
  { name: 'Reverb Type', key: 'reverbType' },
  { name: 'Reverb Depth', key: 'reverbDepth' },
  { name: 'Reverb Delay', key: 'reverbDelay' },
  { name: 'Reverb Feedback', key: 'reverbFeedback' },
  { name: 'seqvol', key: 'volume', forZero: 127 },
  { name: 'rtype', key: 'reverbType', forZero: 4 },
  { name: 'rdepth', key: 'reverbDepth', forZero: 64 },
];

/** The places of a list's records, which a zero word ends. */
function recordsFrom(ram: Uint8Array, start: number, size: number): number[] {
  const records: number[] = [];
  for (let at = start; u32leAt(ram, at) !== 0 && records.length < MOST_RECORDS; at += size) records.push(at);
  return records;
}

function markIn(ram: Uint8Array): number | undefined {
  const letter = MARK.charCodeAt(0);
  for (let at = ram.indexOf(letter); at >= 0; at = ram.indexOf(letter, at + 1)) {
    if (hasText(ram, at, MARK)) return at;
  }
  return undefined;
}

/** The settings that the table of a ripper's driver holds, if the memory has one. */
export function driverSettings(ram: Uint8Array): Record<string, number> {
  const mark = markIn(ram);
  if (mark === undefined) return {};
  const patches = mark + MARK.length + FIXED_BYTES;
  const table = patches + PATCH_BYTES * recordsFrom(ram, patches, PATCH_BYTES).length + 4;
  const settings: Record<string, number> = {};
  for (const at of recordsFrom(ram, table, PARAMETER_BYTES)) {
    const known = PARAMETERS.find(({ name }) => hasText(ram, u32leAt(ram, at) & ADDRESS_MASK, `${name}\0`));
    if (!known) continue;
    const value = littleEndianAt(ram, u32leAt(ram, at + 4) & ADDRESS_MASK, Math.min(4, u32leAt(ram, at + 8)));
    settings[known.key] = value === 0 ? (known.forZero ?? 0) : value;
  }
  return settings;
}
