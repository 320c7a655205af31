import { strFromU8, strToU8 } from 'fflate';
import * as v from 'valibot';

export const SIDECAR_SUFFIX = '.bytescore.json';
const LARGEST_SIDECAR = 1 << 20;

const sidecarSchema = v.object({
  /** Those of an SSEQ. */
  settings: v.optional(v.record(v.string(), v.number())),
  /** For an SSAR, whose entries hold their other settings themselves: by player number. */
  channelMasks: v.optional(v.record(v.string(), v.number())),
  /** By suffix (".1.swar"): the file in the same folder that stands for the one with this stem and that suffix. */
  links: v.optional(v.record(v.string(), v.string())),
});

/** What an SDAT knows about an extracted file that neither the file nor a name can hold. */
export type Sidecar = v.InferOutput<typeof sidecarSchema>;

export function writeSidecar(sidecar: Sidecar): Uint8Array {
  return strToU8(`${JSON.stringify(sidecar, undefined, 2)}\n`);
}

/** Empty if the bytes are no sidecar. */
export function readSidecar(bytes: Uint8Array): Sidecar {
  if (bytes.length > LARGEST_SIDECAR) return {};
  try {
    return v.parse(sidecarSchema, JSON.parse(strFromU8(bytes)));
  } catch {
    return {};
  }
}
