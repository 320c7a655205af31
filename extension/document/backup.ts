import { concatBytes, hasText } from '../../core/base/bytes';
import { InputError } from '../../core/model/diagnostic';

/** A backup is the signature, a version byte, a fingerprint and then the whole file. */
const SIGNATURE = 'Bytescore backup';
const VERSION = 1;
const FINGERPRINT_AT = SIGNATURE.length + 1;
const FINGERPRINT_SIZE = 32;
const CONTENTS_AT = FINGERPRINT_AT + FINGERPRINT_SIZE;

/** Unsaved work. It holds the whole file, because the one on disk may change or go before it is restored. */
export interface Backup {
  readonly bytes: Uint8Array;
  /** Of the file on disk that the work started from. */
  readonly diskFingerprint: Uint8Array;
}

/** With no bytes, a fingerprint that no file has. */
export async function fingerprintOf(bytes: Uint8Array | undefined): Promise<Uint8Array> {
  if (!bytes) return new Uint8Array(FINGERPRINT_SIZE);
  return new Uint8Array(await crypto.subtle.digest('SHA-256', bytes.slice()));
}

export function encodeBackup({ bytes, diskFingerprint }: Backup): Uint8Array {
  const signature = Array.from(SIGNATURE, (character) => character.charCodeAt(0));
  return concatBytes([signature, [VERSION], diskFingerprint, bytes]);
}

export function decodeBackup(stored: Uint8Array): Backup {
  if (!hasText(stored, 0, SIGNATURE) || stored.length < CONTENTS_AT) throw new InputError('It is damaged.');
  if (stored[SIGNATURE.length] !== VERSION) throw new InputError('Another release of Bytescore wrote it.');
  return {
    bytes: stored.subarray(CONTENTS_AT),
    diskFingerprint: stored.subarray(FINGERPRINT_AT, CONTENTS_AT),
  };
}
