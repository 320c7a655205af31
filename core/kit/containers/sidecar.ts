import { strFromU8, strToU8 } from 'fflate';
import * as v from 'valibot';
import { findName } from '../../base/file-names';
import type { Folder } from '../../model/archive';
import { readIfThere } from './neighbours';

export const SIDECAR_SUFFIX = '.bytescore.json';
const LARGEST_SIDECAR = 1 << 20;

const sidecarSchema = v.object({
  /** Those of the song's format. */
  settings: v.optional(v.record(v.string(), v.number())),
  /** For an SSAR, whose entries hold their other settings themselves: by player number. */
  channelMasks: v.optional(v.record(v.string(), v.number())),
  /** By suffix (".1.swar"): the file in the same folder that stands for the one with this stem and that suffix. */
  links: v.optional(v.record(v.string(), v.string())),
  /** For a Saturn sequence: the level and pan of each effect return, as a mixer has them. */
  returns: v.optional(v.array(v.number())),
});

/** What an archive or a rip knows about an extracted file that neither the file nor a name can hold. */
export type Sidecar = v.InferOutput<typeof sidecarSchema>;

export function writeSidecar(sidecar: Sidecar): Uint8Array {
  return strToU8(`${JSON.stringify(sidecar, undefined, 2)}\n`);
}

/** Empty if the bytes are no sidecar. */
function readSidecar(bytes: Uint8Array): Sidecar {
  if (bytes.length > LARGEST_SIDECAR) return {};
  try {
    return v.parse(sidecarSchema, JSON.parse(strFromU8(bytes)));
  } catch {
    return {};
  }
}

/** That of the files with this stem. Empty if there is none. */
export async function sidecarOf(stem: string, folder: Folder): Promise<Sidecar> {
  const file = await readIfThere(folder, findName(await folder.list(), stem + SIDECAR_SUFFIX));
  return file ? readSidecar(file.bytes) : {};
}
