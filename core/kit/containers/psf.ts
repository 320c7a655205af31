import { strFromU8, Unzlib } from 'fflate';
import { concatBytes, hasText, u32leAt } from '../../base/bytes';
import { crc32 } from '../../base/crc32';
import { decodeLegacyText } from '../../base/legacy-text';
import { hexOffset } from '../../base/numbers';
import { InputError, messageOf } from '../../model/diagnostic';
import { mebibytes } from './size-limits';

const HEADER_BYTES = 16;
const TAG_MARK = '[TAG]';
/** The PSF format's own limit. */
const MOST_TAG_BYTES = 50_000;
/** Deflate expands about a thousandfold at most, so the limit is never passed by more than 16 MiB. */
const LARGEST_CHUNK_BYTES = 16 * 1024;
/** A stream gives nothing of the chunk that it is damaged in, so a short one is fed in this many pieces. */
const FEWEST_CHUNKS = 256;

/** One file in the container that the rips of many consoles share. */
export interface Psf {
  readonly reserved: Uint8Array;
  /** Inflated. */
  readonly program: Uint8Array;
  /** By lower-case name. */
  readonly tags: ReadonlyMap<string, string>;
  /** What is wrong with the file, as the rest of a sentence about it. */
  readonly flaws: readonly { offset: number; message: string }[];
}

/** The byte that tells a rip's console, if this is a rip. */
export function psfVersion(bytes: Uint8Array): number | undefined {
  return hasText(bytes, 0, 'PSF') ? bytes.at(3) : undefined;
}

/** As much as can be inflated, and why there is no more if the stream is damaged. */
function inflate(compressed: Uint8Array, name: string, limit: number): { bytes: Uint8Array; fault?: string } {
  const parts: Uint8Array[] = [];
  let size = 0;
  let fault: string | undefined;
  const stream = new Unzlib((part) => {
    parts.push(part);
    size += part.length;
  });
  const chunk = Math.min(LARGEST_CHUNK_BYTES, 1024 * Math.ceil(compressed.length / 1024 / FEWEST_CHUNKS));
  try {
    for (let at = 0; at < compressed.length && size <= limit; at += chunk) {
      stream.push(compressed.subarray(at, at + chunk), at + chunk >= compressed.length);
    }
  } catch (error) {
    fault = messageOf(error);
  }
  if (size > limit) throw new InputError(`${name} inflates to more than the limit of ${mebibytes(limit)}.`);
  return { bytes: concatBytes(parts), fault };
}

/** A name that comes again continues its value. */
async function readTags(bytes: Uint8Array, at: number): Promise<Map<string, string>> {
  const tags = new Map<string, string>();
  if (!hasText(bytes, at, TAG_MARK)) return tags;
  const start = at + TAG_MARK.length;
  const stored = bytes.subarray(start, start + MOST_TAG_BYTES);
  const unicode = strFromU8(stored);
  const text = /^\s*utf8\s*=\s*1/im.test(unicode) ? unicode : await decodeLegacyText(stored);
  for (const line of text.split('\n')) {
    const equals = line.indexOf('=');
    if (equals < 0) continue;
    const name = line.slice(0, equals).trim().toLowerCase();
    const value = line.slice(equals + 1).replace(/\p{Cc}/gu, ' ');
    tags.set(name, `${tags.get(name) ?? ''} ${value}`.trim());
  }
  return tags;
}

/** `name` starts the sentences of its errors, and `limit` is the most bytes that it may inflate to. */
export async function readPsf(bytes: Uint8Array, name: string, limit: number): Promise<Psf> {
  if (bytes.length < HEADER_BYTES)
    throw new InputError(`${name} ends at ${hexOffset(bytes.length)}, inside its header.`);
  const start = HEADER_BYTES + u32leAt(bytes, 4);
  const size = u32leAt(bytes, 8);
  // Stored blocks add a few bytes in 64 KiB, so a stream much longer than the limit cannot be within it.
  if (Math.min(size, bytes.length - start) > 2 * limit) {
    throw new InputError(`${name} holds more than the limit of ${mebibytes(limit)}.`);
  }
  const compressed = bytes.subarray(start, start + size);
  const { bytes: program, fault } = inflate(compressed, name, limit);
  const flaws: Psf['flaws'][number][] = [];
  if (start + size > bytes.length) {
    flaws.push({ offset: 8, message: `is cut short: its data should go on to ${hexOffset(start + size)}.` });
  } else if (fault !== undefined) {
    flaws.push({ offset: start, message: `has damaged compressed data (${fault}).` });
  } else if (size > 0 && crc32(compressed) !== u32leAt(bytes, 12)) {
    flaws.push({ offset: 12, message: 'has a checksum that does not match its data.' });
  }
  const tags = await readTags(bytes, start + size);
  return { reserved: bytes.subarray(HEADER_BYTES, start), program, tags, flaws };
}
