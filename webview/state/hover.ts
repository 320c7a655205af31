import { signal } from '@preact/signals';
import { rowIndexAt } from '../../core/kit/listing/lookup';
import type { Diagnostic } from '../../core/model/diagnostic';
import { type Documentation, documentByte, documentRow } from '../../core/song/reading/documentation';
import { problemsByRow } from './problems';
import { shown } from './song';

const SHOW_AFTER_MS = 350;
/** Long enough to move the pointer into the hover. */
const HIDE_AFTER_MS = 200;

export interface Hover {
  /** What it must not cover. */
  readonly anchor: DOMRect;
  readonly documentation: Documentation;
  /** Where it is, and the command as written. */
  readonly offset: number;
  readonly statement: string;
  readonly problems: readonly Diagnostic[];
  /** A line about the thing hovered, above the documentation. */
  readonly lead?: string;
}

export const hover = signal<Hover | undefined>(undefined);
/** Opened by key: it stays, and follows the selection. */
export const hoverIsPinned = signal(false);

/** For the row that holds `offset`: about that very byte, or else about an operand or the whole row. */
export function hoverFor(anchor: DOMRect, offset: number, focus?: 'byte' | number): Hover | undefined {
  if (!shown.value) return undefined;
  const { describer, listing } = shown.value;
  const index = rowIndexAt(listing, offset);
  const row = listing.rows[index];
  return {
    anchor,
    documentation:
      focus === 'byte' ? documentByte(describer, row, offset) : documentRow(describer, row, focus),
    offset: row.offset,
    statement: describer.statement(row),
    problems: problemsByRow.value.get(index) ?? [],
  };
}

let timer: number | undefined;

export function keepHover(): void {
  window.clearTimeout(timer);
}

/** The pointer has come to something that has a hover, or with no argument has left it. */
export function pointAt(makeHover?: () => Hover | undefined): void {
  if (hoverIsPinned.value) return;
  keepHover();
  timer = window.setTimeout(
    () => (hover.value = makeHover?.()),
    makeHover && !hover.value ? SHOW_AFTER_MS : HIDE_AFTER_MS,
  );
}

export function hideHover(): void {
  keepHover();
  hoverIsPinned.value = false;
  hover.value = undefined;
}
