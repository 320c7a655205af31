import { hasText } from '../../../base/bytes';

export const MIDI_EXTENSIONS: readonly string[] = ['mid', 'midi', 'rmi', 'smf', 'kar'];

export function isRmid(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'RMID');
}

export function isMidi(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'MThd') || isRmid(bytes);
}
