import * as v from 'valibot';
import { concatBytes, hasText, u32leAt } from '../../core/base/bytes';
import { hex } from '../../core/base/numbers';
import { viewOf } from '../../core/base/pieces';
import type { Delta, Stretch } from '../../core/kit/patches/delta';
import { InputError } from '../../core/model/diagnostic';

/**
 * A backup is the signature and a version byte. Version 1 goes on with a fingerprint and the whole file. Version 2
 * goes on with the size of a list in JSON, that list, and the new bytes that it refers to.
 */
const SIGNATURE = 'Bytescore backup';
const VERSION = { whole: 1, changes: 2 } as const;
const BODY_AT = SIGNATURE.length + 1;
const FINGERPRINT_SIZE = 32;

/** Unsaved work on most files is kept whole, because the one on disk may change or go before it is restored. */
interface WholeBackup {
  readonly bytes: Uint8Array;
  /** Of the file on disk that the work started from. */
  readonly diskFingerprint: string;
}

export interface PartChange {
  readonly part: number;
  /** Of the part that the delta starts from. Absent if it starts from nothing. */
  readonly fingerprint?: string;
  readonly delta: Delta;
}

/** Unsaved work. That on a file with a shell, such as a ROM, is only what has changed in its parts. */
export type Backup = WholeBackup | { readonly changes: readonly PartChange[] };

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const changesSchema = v.array(
  v.object({
    part: whole,
    fingerprint: v.optional(v.string()),
    delta: v.array(
      v.variant('kind', [
        v.object({ kind: v.literal('copy'), from: whole, size: whole }),
        v.object({ kind: v.literal('run'), byte: whole, size: whole }),
        v.object({ kind: v.literal('new'), size: whole }),
      ]),
    ),
  }),
);

const digitsOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => hex(byte, 2)).join('');

/** In hexadecimal. With no bytes, a fingerprint that no file has. */
export async function fingerprintOf(bytes: Uint8Array | undefined): Promise<string> {
  const digest = bytes && (await crypto.subtle.digest('SHA-256', bytes.slice()));
  return digitsOf(new Uint8Array(digest ?? new ArrayBuffer(FINGERPRINT_SIZE)));
}

export function encodeBackup(backup: Backup): Uint8Array {
  const encoder = new TextEncoder();
  const signature = encoder.encode(SIGNATURE);
  if ('bytes' in backup) {
    const fingerprint = Array.from(backup.diskFingerprint.matchAll(/../g), ([pair]) => parseInt(pair, 16));
    return concatBytes([signature, [VERSION.whole], fingerprint, backup.bytes]);
  }
  const json = JSON.stringify(backup.changes, (key, value: unknown) => (key === 'bytes' ? undefined : value));
  const list = encoder.encode(json);
  const size = new Uint8Array(4);
  viewOf(size).setUint32(0, list.length, true);
  const fresh = backup.changes.flatMap(({ delta }) => delta).filter((stretch) => stretch.kind === 'new');
  return concatBytes([signature, [VERSION.changes], size, list, ...fresh.map(({ bytes }) => bytes)]);
}

const damaged = (): InputError => new InputError('It is damaged.');

function decodeChanges(body: Uint8Array): PartChange[] {
  let at = 4 + u32leAt(body, 0);
  let list: v.InferOutput<typeof changesSchema>;
  try {
    list = v.parse(changesSchema, JSON.parse(new TextDecoder().decode(body.subarray(4, at))));
  } catch {
    throw damaged();
  }
  const changes = list.map((change) => ({
    ...change,
    delta: change.delta.map((stretch): Stretch =>
      stretch.kind === 'new' ? { ...stretch, bytes: body.subarray(at, (at += stretch.size)) } : stretch,
    ),
  }));
  if (at !== body.length) throw damaged();
  return changes;
}

export function decodeBackup(stored: Uint8Array): Backup {
  if (!hasText(stored, 0, SIGNATURE) || stored.length <= BODY_AT) throw damaged();
  const body = stored.subarray(BODY_AT);
  const version = stored[SIGNATURE.length];
  if (version === VERSION.changes) return { changes: decodeChanges(body) };
  if (version !== VERSION.whole) throw new InputError('Another release of Bytescore wrote it.');
  if (body.length < FINGERPRINT_SIZE) throw damaged();
  return {
    bytes: body.subarray(FINGERPRINT_SIZE),
    diskFingerprint: digitsOf(body.subarray(0, FINGERPRINT_SIZE)),
  };
}
