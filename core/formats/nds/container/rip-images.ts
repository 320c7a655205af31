import { hasText, u16leAt, u32leAt } from '../../../base/bytes';
import type { Psf } from '../../../kit/containers/psf';
import { isRip, layOver, loadRip, type Rip, type RipKind } from '../../../kit/containers/rip';
import type { Folder } from '../../../model/archive';
import { LIMITS } from '../../../model/limits';

/** A 2SF's program is the offset and size of a part of a ROM, and then that part. */
const PART_START = 8;
/** Most 2SF sets put a game's SDAT into this other game's program, patched to play the sequence numbered here. */
const USUAL_DRIVER = { title: 'LEGACY OF YS', songField: 0xd0fc0 };

/** The data that a rip's files make together, and the number of the sequence that it plays if that can be told. */
export interface RipImage {
  readonly bytes: Uint8Array;
  readonly sequence?: number;
}

export interface DsRipKind extends RipKind {
  imageOf(rip: Rip): RipImage;
}

function partOf({ program }: Psf): { offset: number; data: Uint8Array } {
  return {
    offset: u32leAt(program, 0),
    data: program.subarray(PART_START, PART_START + u32leAt(program, 4)),
  };
}

const TWO_SF: DsRipKind = {
  id: '2sf',
  name: 'Nintendo DS Sound Format rip (2SF)',
  version: 0x24,
  mostBytes: LIMITS.inflatedBytes,
  imageOf({ own, layers }) {
    const parts = layers.map(partOf);
    const ends = parts.map(({ offset, data }) => offset + data.length);
    const rom = new Uint8Array(Math.max(0, ...ends.filter((end) => end <= LIMITS.inflatedBytes)));
    for (const { offset, data } of parts) layOver(rom, offset, data);
    const { title, songField } = USUAL_DRIVER;
    const isUsual = hasText(rom, 0, title) || partOf(own).offset === songField;
    // A library by itself has no tags, and nothing sets its song.
    return { bytes: rom, sequence: isUsual && own.tags.size > 0 ? u16leAt(rom, songField) : undefined };
  },
};

const NCSF: DsRipKind = {
  id: 'ncsf',
  name: 'Nitro Composer Sound Format rip (NCSF)',
  version: 0x25,
  mostBytes: LIMITS.inflatedBytes,
  imageOf({ layers }) {
    const numbered = layers.findLast(({ reserved }) => reserved.length >= 4);
    return {
      bytes: layers.findLast(({ program }) => program.length > 0)?.program ?? new Uint8Array(),
      sequence: numbered && u32leAt(numbered.reserved, 0),
    };
  },
};

export const DS_RIPS = [TWO_SF, NCSF];

/** The data of a 2SF or NCSF with its libraries. Any other file is given back as it is. */
export async function unripped(bytes: Uint8Array, folder: Folder): Promise<Uint8Array> {
  const kind = DS_RIPS.find((each) => isRip(each, bytes));
  return kind ? kind.imageOf(await loadRip(kind, bytes, folder)).bytes : bytes;
}
