import { numberValue } from '../../../kit/c-source/expression';
import { FORMAT_MARK } from '../../../kit/c-source/format-mark';
import { tokenFrom } from '../../../kit/c-source/tokens';
import { roleOfMacro } from './library';

/** How the library's examples and its tracker declare a song. */
export const SONG_DEFINITION = /#[ \t]*define[ \t]+Song\b/;
/** Enough for the first three values and the comments beside them. */
const GLANCE_LENGTH = 2000;

/** The first three values of a list, with NaN for what is not a plain number. */
function firstValues(list: string): number[] {
  const values: number[] = [];
  for (let token = tokenFrom(list, 0); token && values.length < 3;) {
    values.push(token.kind === 'number' ? numberValue(token) : NaN);
    const comma = tokenFrom(list, token.end);
    token = comma?.text === ',' ? tokenFrom(list, comma.end) : undefined;
  }
  return values;
}

/** Whether a list could be a header whose first track comes right after it, or a lone ATMlib2 pattern. */
function startsLikeSong([first, second, third]: readonly number[]): boolean {
  const isClassic = first !== 0 && second === 0 && third === 0;
  const isDraft = second === ((5 + 2 * first) & 0xff);
  const isAtm2 =
    (first === 3 && third === ((7 + 2 * second) & 0xff)) || (first === 2 && third === 2 + 2 * second);
  return isClassic || isDraft || isAtm2 || (first === 0 && second >= 0x70 && second <= 0x76);
}

/** A quick look that spares ordinary source code from being parsed. */
export function mayHoldSong(text: string): boolean {
  if (text.includes(FORMAT_MARK)) return true;
  if (SONG_DEFINITION.test(text) || /\bSong\s+\w+\s*\[|patterns_offset/.test(text)) return true;
  for (const [name] of text.matchAll(/\bATM_\w+/g)) if (roleOfMacro(name)) return true;
  for (const { index, 0: opening } of text.matchAll(/\][\w\s]{0,80}(?:=\s*)?\{/g)) {
    const start = index + opening.length;
    if (startsLikeSong(firstValues(text.slice(start, start + GLANCE_LENGTH)))) return true;
  }
  return false;
}
