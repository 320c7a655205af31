import { strFromU8 } from 'fflate';
import { META, type MidiEvent } from './track';

/** The platform's `TextDecoder`, which core cannot reach by itself. */
export type TextDecoding = new (
  encoding: string,
  options: { fatal: boolean },
) => { decode(bytes: Uint8Array): string };

const LONGEST_TEXT = 200;
const MARKING: readonly number[] = [META.text, META.marker, META.cue];

const latin1 = (bytes: Uint8Array): string => strFromU8(bytes.subarray(0, LONGEST_TEXT), true);

/** A lone accented letter among plain ones is often valid Shift-JIS too. */
function looksWestern(bytes: Uint8Array): boolean {
  return bytes.every((byte, at) => byte < 0x80 || (byte >= 0xa0 && (bytes.at(at + 1) ?? 0) < 0x80));
}

/** Names declare no encoding, so UTF-8 is tried, then Shift-JIS, then Latin-1. */
export function decodeName(bytes: Uint8Array, Decoder: TextDecoding): string {
  const attempt = (encoding: string): string | undefined => {
    try {
      return new Decoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      return undefined;
    }
  };
  const text = attempt('utf-8') ?? (looksWestern(bytes) ? undefined : attempt('shift_jis')) ?? latin1(bytes);
  return text.slice(0, LONGEST_TEXT).replace(/\p{C}/gu, ' ').trim();
}

/** The words of a marker, cue or text event, in lower case; otherwise empty. */
export function markOf(event: MidiEvent): string {
  if (event.type !== 'meta' || !MARKING.includes(event.kind)) return '';
  return latin1(event.data).replaceAll('\0', '').trim().toLowerCase();
}
