import { u32leAt } from '../../../base/bytes';
import { layOver, type Rip, type RipKind } from '../../../kit/containers/rip';
import { LIMITS } from '../../../model/limits';

const SOUND_RAM_BYTES = 512 * 1024;
const LOAD_ADDRESS_BYTES = 4;

export const SSF: RipKind = {
  id: 'ssf',
  name: 'Saturn Sound Format rip',
  version: 0x11,
  mostBytes: LIMITS.memoryImageBytes,
};

/** The image of sound RAM that an SSF and its libraries make. */
export function soundRamOf({ layers }: Rip): Uint8Array {
  const ram = new Uint8Array(SOUND_RAM_BYTES);
  for (const { program } of layers) layOver(ram, u32leAt(program, 0), program.subarray(LOAD_ADDRESS_BYTES));
  return ram;
}
