import { hasText } from '../../base/bytes';

/** For file pickers. */
export const SOUND_FONT_EXTENSIONS: readonly string[] = ['sf2', 'sf3', 'dls'];

/** Whether the bytes start as an SF2, SF3 or DLS file does. */
export function isSoundFont(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'RIFF') && (hasText(bytes, 8, 'sfbk') || hasText(bytes, 8, 'DLS '));
}
