import { Unzlib } from 'fflate';
import { concatBytes, hasText, u32leAt } from '../../../base/bytes';
import { decodeText } from '../../../base/decode-text';
import { hexOffset } from '../../../base/numbers';
import { InputError, messageOf } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';

const HEADER_BYTES = 16;
const TAG_MARK = '[TAG]';
/** The PSF format's own limit. */
const MOST_TAG_BYTES = 50_000;
/** Deflate expands about a thousandfold at most, so the limit is never passed by more than a megabyte. */
const INFLATE_CHUNK_BYTES = 1024;

export interface Psf {
  /** Inflated. */
  readonly program: Uint8Array;
  /** By lower-case name. */
  readonly tags: ReadonlyMap<string, string>;
  /** What is wrong with the file, as the rest of a sentence about it. */
  readonly flaws: readonly { offset: number; message: string }[];
}

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}

/** As much as can be inflated, and why there is no more if the stream is damaged. */
function inflate(compressed: Uint8Array, name: string): { bytes: Uint8Array; fault?: string } {
  const parts: Uint8Array[] = [];
  let size = 0;
  let fault: string | undefined;
  const stream = new Unzlib((part) => {
    parts.push(part);
    size += part.length;
  });
  try {
    for (let at = 0; at < compressed.length && size <= LIMITS.inflatedBytes; at += INFLATE_CHUNK_BYTES) {
      const end = at + INFLATE_CHUNK_BYTES;
      stream.push(compressed.subarray(at, end), end >= compressed.length);
    }
  } catch (error) {
    fault = messageOf(error);
  }
  if (size > LIMITS.inflatedBytes) {
    throw new InputError(`${name} inflates to more than the limit of ${LIMITS.inflatedBytes / 2 ** 20} MiB.`);
  }
  return { bytes: concatBytes(parts), fault };
}

/** A name that comes again continues its value. */
function readTags(bytes: Uint8Array, at: number): Map<string, string> {
  const tags = new Map<string, string>();
  if (!hasText(bytes, at, TAG_MARK)) return tags;
  const start = at + TAG_MARK.length;
  for (const line of decodeText(bytes.subarray(start, start + MOST_TAG_BYTES)).split('\n')) {
    const equals = line.indexOf('=');
    if (equals < 0) continue;
    const name = line.slice(0, equals).trim().toLowerCase();
    const value = line.slice(equals + 1).replace(/\p{Cc}/gu, ' ');
    tags.set(name, `${tags.get(name) ?? ''} ${value}`.trim());
  }
  return tags;
}

/** Reads the container that SSF shares with other consoles' rips. `name` starts the sentences of its errors. */
export function readPsf(bytes: Uint8Array, name: string): Psf {
  if (bytes.length < HEADER_BYTES)
    throw new InputError(`${name} ends at ${hexOffset(bytes.length)}, inside its header.`);
  const start = HEADER_BYTES + u32leAt(bytes, 4);
  const size = u32leAt(bytes, 8);
  // Stored blocks add a few bytes in 64 KiB, so a stream much longer than the limit cannot be within it.
  if (Math.min(size, bytes.length - start) > 2 * LIMITS.inflatedBytes) {
    throw new InputError(`${name} holds more than the limit of ${LIMITS.inflatedBytes / 2 ** 20} MiB.`);
  }
  const compressed = bytes.subarray(start, start + size);
  const { bytes: program, fault } = inflate(compressed, name);
  const flaws: Psf['flaws'][number][] = [];
  if (compressed.length < size) {
    flaws.push({ offset: 8, message: `is cut short: its data should go on to ${hexOffset(start + size)}.` });
  } else if (fault !== undefined) {
    flaws.push({ offset: start, message: `has damaged compressed data (${fault}).` });
  } else if (size > 0 && crc32(compressed) !== u32leAt(bytes, 12)) {
    flaws.push({ offset: 12, message: 'has a checksum that does not match its data.' });
  }
  return { program, tags: readTags(bytes, start + size), flaws };
}
