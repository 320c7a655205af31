import { strFromU8, strToU8 } from 'fflate';
import { sameBytes } from './bytes';

const FIRST_TRAIL_BYTE = 0x40;
const HALF_WIDTH_KANA = { first: 0xa1, last: 0xdf, codePoint: 0xff61 };
/** Pairs that start with a byte up to this are punctuation, full-width letters and kana. */
const LAST_KANA_LEAD = 0x83;

function fromUtf8(bytes: Uint8Array): string | undefined {
  const text = strFromU8(bytes);
  return sameBytes(strToU8(text), bytes) ? text : undefined;
}

/** Undefined if the bytes are not Shift-JIS. */
async function fromShiftJis(bytes: Uint8Array): Promise<string | undefined> {
  const { SHIFT_JIS_ROWS } = await import('./shift-jis-table');
  let text = '';
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte < 0x80) {
      text += String.fromCharCode(byte);
    } else if (byte >= HALF_WIDTH_KANA.first && byte <= HALF_WIDTH_KANA.last) {
      text += String.fromCharCode(HALF_WIDTH_KANA.codePoint + byte - HALF_WIDTH_KANA.first);
    } else {
      const character = SHIFT_JIS_ROWS[byte]?.[bytes[++at] - FIRST_TRAIL_BYTE] ?? ' ';
      if (character === ' ') return undefined;
      text += character;
    }
  }
  return text;
}

/** "Pokémon" in Latin-1 is valid Shift-JIS too, but its one accented letter stands alone among plain ones. */
function looksJapanese(bytes: Uint8Array, asShiftJis: string): boolean {
  return (
    /\P{ASCII}{2}/u.test(asShiftJis) ||
    bytes.some((byte, at) => byte >= 0x80 && (byte <= LAST_KANA_LEAD || bytes[at + 1] >= 0x80))
  );
}

/** Reads short text that does not name its encoding: as UTF-8 if it is that, else as Shift-JIS or Latin-1. */
export async function decodeLegacyText(bytes: Uint8Array): Promise<string> {
  const utf8 = fromUtf8(bytes);
  if (utf8 !== undefined) return utf8;
  const japanese = await fromShiftJis(bytes);
  return japanese !== undefined && looksJapanese(bytes, japanese) ? japanese : strFromU8(bytes, true);
}
