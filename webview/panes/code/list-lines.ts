import { computed } from '@preact/signals';
import { lastAtMost } from '../../../core/base/lookup';
import { rowIndexAt } from '../../../core/kit/listing/lookup';
import { draft } from '../../state/editing';
import { passesFilter } from '../../state/selection';
import { shown } from '../../state/song';

/** What a line of the list shows of its row, in the order that they stand in. */
export const PARTS = ['labels', 'before', 'row', 'after'] as const;

/** By row index. */
export const labelsByRow = computed((): ReadonlyMap<number, string[]> => {
  const byRow = new Map<number, string[]>();
  if (!shown.value) return byRow;
  const { listing, song } = shown.value;
  for (const { offset, name } of listing.labels) {
    const row = rowIndexAt(listing, offset);
    if (offset < song.bytes.length) byRow.set(row, [...(byRow.get(row) ?? []), name]);
  }
  return byRow;
});

const codeOf = (row: number, part: (typeof PARTS)[number]): number =>
  row * PARTS.length + PARTS.indexOf(part);

/** The line that a new command is being typed into, or -1. */
const insertion = computed(() => {
  const open = draft.value;
  return open?.mode === 'before' || open?.mode === 'after' ? codeOf(open.row, open.mode) : -1;
});

/** One rising number a line, which holds its row and part. */
const lines = computed((): number[] => {
  const codes: number[] = [];
  const labels = labelsByRow.value;
  shown.value?.listing.rows.forEach((row, index) => {
    if (!passesFilter(row)) return;
    if (labels.has(index)) codes.push(codeOf(index, 'labels'));
    codes.push(codeOf(index, 'row'));
  });
  if (insertion.value >= 0) codes.splice(lastAtMost(codes, insertion.value, Number) + 1, 0, insertion.value);
  return codes;
});

export const lineCount = computed(() => lines.value.length);

export function lineAt(line: number): { row: number; part: (typeof PARTS)[number] } {
  const code = lines.value[line];
  return { row: Math.floor(code / PARTS.length), part: PARTS[code % PARTS.length] };
}

/** A row's line, or that of the command being inserted after it. For a hidden row, the nearest line above. */
export function lineOfRow(row: number): number {
  return Math.max(0, lastAtMost(lines.value, codeOf(row, 'after'), Number));
}
