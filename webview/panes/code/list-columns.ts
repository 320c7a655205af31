import { computed } from '@preact/signals';
import { NEVER } from '../../../core/model/listing';
import { musicalTime } from '../../../core/song/analysis/time';
import { offsetDigits, shown } from '../../state/song';

/** The hex shows the rest. */
export const MOST_BYTES = 5;
const SAMPLED_ROWS = 400;
/** The share of the commands that fit their column. A longer one pushes its meaning aside. */
const FITTING_SHARE = 0.9;
/** In characters of the code font. */
const GUTTER = 2.5;
const GAP = 2;
const LEAST = { time: 7, statement: 19, meaning: 23 };

function widthFor(texts: readonly string[], share: number): number {
  const lengths = texts.map(({ length }) => length).sort((a, b) => a - b);
  return lengths.at(Math.ceil(lengths.length * share) - 1) ?? 0;
}

const fitted = computed(() => {
  if (!shown.value) return LEAST;
  const { listing, describer, performance } = shown.value;
  const stride = Math.ceil(listing.rows.length / SAMPLED_ROWS);
  const rows = listing.rows.filter((row, index) => index % stride === 0 && row.opcode.kind !== 'data');
  const times = rows.map(({ tick }) => (tick === NEVER ? '' : musicalTime(performance.meter, tick)));
  const statements = rows.map((row) => describer.statement(row));
  return {
    time: Math.max(LEAST.time, widthFor(times, 1)),
    statement: Math.max(LEAST.statement, widthFor(statements, FITTING_SHARE)),
  };
});

/** The grid for a list of so many characters. To leave room for meanings, first bytes and then time give way. */
export function listColumns(width: number): string {
  const offset = offsetDigits.value + GAP;
  const statement = fitted.value.statement + 1;
  const spare = width - GUTTER - offset - statement - LEAST.meaning;
  const [time, bytes] = [fitted.value.time + 1, 3 * MOST_BYTES];
  const fixed = [GUTTER, offset, spare >= time ? time : 0, spare >= time + bytes ? bytes : 0];
  return `${fixed.map((columns) => `${columns}ch`).join(' ')} minmax(${statement}ch, max-content) minmax(0, 1fr)`;
}
