import { computed } from '@preact/signals';
import * as v from 'valibot';
import { rowIndexAt } from '../../core/kit/listing/lookup';
import type { Diagnostic, Severity } from '../../core/model/diagnostic';
import { saved } from './saved';
import { selection, showRowAt } from './selection';
import { file, shown } from './song';

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

export const showsProblems = saved('showsProblems', v.boolean(), true);

/** One `inContainer` is about the archive, at an offset in the file. */
export type Problem = Diagnostic & { readonly inContainer?: boolean };

/** The worst first. */
export const problems = computed((): Problem[] =>
  [
    ...(shown.value?.listing.diagnostics ?? []),
    ...(file.value?.diagnostics ?? []).map((diagnostic) => ({ ...diagnostic, inContainer: true })),
  ].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)),
);

/** By row index, the worst first. */
export const problemsByRow = computed((): ReadonlyMap<number, Diagnostic[]> => {
  const byRow = new Map<number, Diagnostic[]>();
  const listing = shown.value?.listing;
  if (!listing) return byRow;
  for (const severity of SEVERITIES) {
    for (const diagnostic of listing.diagnostics.filter((candidate) => candidate.severity === severity)) {
      const row = rowIndexAt(listing, diagnostic.offset);
      byRow.set(row, [...(byRow.get(row) ?? []), diagnostic]);
    }
  }
  return byRow;
});

export function showNextProblem(direction: 1 | -1): void {
  const rows = [...problemsByRow.value.keys()].filter((row) => row >= 0).sort((a, b) => direction * (a - b));
  const from = selection.value?.cursorRow;
  const next = rows.find((row) => from === undefined || direction * (row - from) > 0) ?? rows.at(0);
  if (next !== undefined && shown.value) showRowAt(shown.value.listing.rows[next].offset);
}
