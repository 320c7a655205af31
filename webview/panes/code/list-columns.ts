import { computed } from '@preact/signals';
import { NEVER } from '../../../core/model/listing';
import { musicalTime } from '../../../core/performance/time';
import { clamp } from '../../../core/text/numbers';
import { offsetDigits, shown } from '../../state/song';

const SAMPLED_ROWS = 400;
/** The first rows are all sampled, since they are the first thing seen. */
const OPENING_ROWS = 40;
/** Characters. */
const GAP = 2;
const STATEMENT_WIDTH = { min: 14, max: 34 };
const TIME_WIDTH = { min: 7, max: 11 };

/** The widths of the columns in characters, as custom properties, fitted to a sample of the song's commands. */
export const columnWidths = computed((): Record<string, number> => {
  if (!shown.value) return {};
  const { listing, describer, performance } = shown.value;
  const stride = Math.ceil(listing.rows.length / SAMPLED_ROWS);
  const rows = listing.rows.filter((row, index) => (index < OPENING_ROWS || index % stride === 0) && row.opcode.kind !== 'data');
  const widest = (widths: number[], { min, max }: { min: number; max: number }): number => clamp(Math.max(0, ...widths), min, max);
  const times = rows.map(({ tick }) => (tick === NEVER ? 0 : musicalTime(performance.meter, tick).length));
  return {
    '--offset-digits': offsetDigits.value,
    '--time-width': widest(times, TIME_WIDTH) + 1,
    '--statement-width': widest(rows.map((row) => describer.statement(row).length), STATEMENT_WIDTH) + GAP,
  };
});
