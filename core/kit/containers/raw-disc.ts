import { hasText } from '../../base/bytes';
import { remembered } from '../../base/cache';

const DATA_BYTES = 2048;
const SYNC = `\0${'\xff'.repeat(10)}\0`;
const MODE_FIELD = 15;
/** Where a sector's data starts, in mode 1 and in mode 2. */
const DATA_START = { mode1: 16, mode2: 24 };
/** Without and with the subchannel's bytes. */
const SECTOR_SIZES = [2352, 2448];
/** Windows puts this much in front of the sectors of a file that it copies raw. */
const CDXA_HEADER_BYTES = 44;
/** Mode 2 sectors without their sync and address, as disc tools extract some files. */
const BARE_SECTOR = { size: 2336, subheaderBytes: 4, dataStart: 8 };
const SUBMODE = { field: 2, kinds: 0x0e };
const SECTORS_CHECKED = 4;

interface Sectors {
  readonly first: number;
  readonly size: number;
}

/** A bare sector starts with two copies of its subheader, which says that it holds video, audio or data. */
function hasSubheader(bytes: Uint8Array, at: number): boolean {
  const { subheaderBytes } = BARE_SECTOR;
  const isRepeated = bytes
    .subarray(at, at + subheaderBytes)
    .every((byte, i) => byte === bytes[at + subheaderBytes + i]);
  return isRepeated && [2, 4, 8].includes(bytes[at + SUBMODE.field] & SUBMODE.kinds);
}

function sectorsOf(bytes: Uint8Array): Sectors | undefined {
  const first = hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'CDXA') ? CDXA_HEADER_BYTES : 0;
  const firstStarts = (size: number): number[] =>
    Array.from({ length: SECTORS_CHECKED }, (_, sector) => first + sector * size).filter(
      (at, sector) => sector === 0 || at + SYNC.length <= bytes.length,
    );
  const size = SECTOR_SIZES.find((each) => firstStarts(each).every((at) => hasText(bytes, at, SYNC)));
  if (size !== undefined) return { first, size };
  const isBare =
    bytes.length % BARE_SECTOR.size === 0 &&
    bytes.length > BARE_SECTOR.size &&
    firstStarts(BARE_SECTOR.size).every((at) => hasSubheader(bytes, at));
  return isBare ? { first, size: BARE_SECTOR.size } : undefined;
}

function dataStart(bytes: Uint8Array, sector: number, size: number): number {
  if (size === BARE_SECTOR.size) return sector + BARE_SECTOR.dataStart;
  return sector + (bytes[sector + MODE_FIELD] === 1 ? DATA_START.mode1 : DATA_START.mode2);
}

/** The 2048 data bytes of each sector of a raw CD image, end to end. Any other file is given back as it is. */
export const withoutSectorFraming = remembered((bytes: Uint8Array): Uint8Array => {
  const sectors = sectorsOf(bytes);
  if (!sectors) return bytes;
  const { first, size } = sectors;
  const count = Math.ceil((bytes.length - first) / size);
  const data = new Uint8Array(count * DATA_BYTES);
  for (let sector = 0; sector < count; sector++) {
    const start = dataStart(bytes, first + sector * size, size);
    data.set(bytes.subarray(start, start + DATA_BYTES), sector * DATA_BYTES);
  }
  return data;
});
