import { hasText, u32leAt } from '../../../base/bytes';
import type { Psf } from '../../../kit/containers/psf';
import { layOver, type Rip, type RipKind } from '../../../kit/containers/rip';
import { LIMITS } from '../../../model/limits';
import { ADDRESS_MASK } from './driver-parameters';

const EXE = { magic: 'PS-X EXE', addressField: 0x18, sizeField: 0x1c, dataStart: 0x800 };

export const PSF: RipKind = {
  id: 'psf',
  name: 'PlayStation Sound Format rip',
  version: 0x01,
  mostBytes: LIMITS.memoryImageBytes,
};

/** What one file of a rip loads, and where. */
export function loadedBy({ program }: Psf): { address: number; data: Uint8Array } {
  const size = hasText(program, 0, EXE.magic) ? u32leAt(program, EXE.sizeField) : 0;
  return {
    address: u32leAt(program, EXE.addressField) & ADDRESS_MASK,
    data: program.subarray(EXE.dataStart, EXE.dataStart + size),
  };
}

/** The image of main memory that a PSF and its libraries make. */
export function memoryOf({ layers }: Rip): Uint8Array {
  const ram = new Uint8Array(ADDRESS_MASK + 1);
  for (const { address, data } of layers.map(loadedBy)) layOver(ram, address, data);
  return ram;
}
