import { computed } from '@preact/signals';
import { NEVER } from '../../../core/model/listing';
import { musicalTime } from '../../../core/kit/sequencing/time';
import { type ColumnNeeds, columnWidths } from '../../state/column-widths';
import { shows } from '../../state/layout';
import { offsetDigits, shown } from '../../state/song';
import { theme } from '../../state/theme';

/** The hex shows the rest. */
export const MOST_BYTES = 5;
const SAMPLED_ROWS = 160;
/** The share of the rows that a column is made to fit. */
const FITTING_SHARE = 0.94;
/** In characters of the code font. */
const GUTTER = 2.5;
const GAP = 2;
const LEAST = { time: 7, statement: 14, meaning: 30 };
const LONGEST_STATEMENT = 48;
/** What stands before a label in a command, as "opentrack 15, " does. */
const BEFORE_LABEL = 14;

function longestOf(texts: readonly string[], share = 1): string {
  return texts.toSorted((a, b) => a.length - b.length).at(Math.ceil(texts.length * share) - 1) ?? '';
}

const needs = computed((): ColumnNeeds | undefined => {
  if (!shown.value) return undefined;
  const { listing, describer, performance } = shown.value;
  // Other songs of the file, and data, have no say.
  const own = listing.rows.filter(({ tracks }) => tracks !== 0);
  const candidates = own.length > 0 ? own : listing.rows.filter(({ opcode }) => opcode.kind !== 'data');
  const stride = Math.ceil(candidates.length / SAMPLED_ROWS);
  const rows = candidates.filter((_, index) => index % stride === 0);
  const times = rows.map(({ tick }) => (tick === NEVER ? '' : musicalTime(performance.meter, tick)));
  const statements = rows.map((row) => describer.statement(row));
  const meanings = rows.map((row) => describer.meaning(row));
  const { widthOf, characterWidth } = theme.value;
  const roomFor = (meaning: string): number =>
    Math.max(LEAST.meaning, widthOf(meaning) / characterWidth + GAP);
  const usualMeaning = roomFor(longestOf(meanings, FITTING_SHARE));
  const usual = Math.max(LEAST.statement, longestOf(statements, FITTING_SHARE).length);
  const withLabel = listing.labels.reduce((most, { name }) => Math.max(most, BEFORE_LABEL + name.length), 0);
  const longest = Math.max(
    usual,
    Math.min(LONGEST_STATEMENT, Math.max(withLabel, longestOf(statements).length)),
  );
  return {
    fixed: GUTTER + offsetDigits.value + GAP,
    time: Math.max(LEAST.time, longestOf(times).length) + GAP,
    bytes: 3 * MOST_BYTES + 1,
    statement: { usual: usual + GAP, longest: longest + GAP },
    meaning: { usual: usualMeaning, longest: Math.max(usualMeaning, roomFor(longestOf(meanings))) },
  };
});

/** For a list so many pixels wide. A command that is too long for its column takes what its meaning can spare. */
export function listColumns(width: number): { style: Record<string, string>; hasBytes: boolean } {
  if (!needs.value) return { style: {}, hasBytes: false };
  const { characterWidth } = theme.value;
  const { time, bytes, statement } = columnWidths(width / characterWidth, needs.value, shows('hex'));
  const widths = { gutter: GUTTER, offset: offsetDigits.value + GAP, time, bytes, statement };
  const style = Object.fromEntries(
    Object.entries(widths).map(([name, characters]) => [
      `--${name}-column`,
      `${characters * characterWidth}px`,
    ]),
  );
  return { style, hasBytes: bytes > 0 };
}
