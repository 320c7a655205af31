import { batch, signal } from '@preact/signals';
import { hexBytes } from '../../core/base/numbers';
import type { ToPage } from '../../core/protocol/to-page';
import type { Edit } from '../../core/song/editing/edit';
import { parseHexBytes } from '../../core/song/reading/search';
import { tellHost } from '../host';
import { focusOn, showPane } from './layout';
import { notify } from './notice';
import { revealed, selectBytes, selectedRows, selection, selectRow } from './selection';
import { file, shown } from './song';

const MOST_PREFILLED_BYTES = 16;

/** The text box that is open over a row or over bytes. */
export type Draft = {
  readonly text: string;
  readonly refusal?: string;
  readonly selected?: readonly [number, number];
} & (
  | { readonly mode: 'replace' | 'before' | 'after'; readonly row: number }
  | { readonly mode: 'bytes'; readonly offset: number }
);

export const draft = signal<Draft | undefined>(undefined);

/** The edit being answered first. Later ones wait, since they must name the rows of the listing that results. */
const waiting: (() => Edit | undefined)[] = [];

function isWritable(): boolean {
  const reason = file.value?.readOnly;
  if (reason !== undefined) notify('info', reason);
  return reason === undefined;
}

function sendNext(): void {
  while (waiting.length > 0) {
    const edit = waiting[0]();
    if (edit && shown.value) return tellHost({ type: 'edit', revision: shown.value.revision, edit });
    waiting.shift();
  }
}

/** `makeEdit` runs once earlier edits have been answered, and sees the selection that they left. */
export function requestEdit(makeEdit: () => Edit | undefined): void {
  if (isWritable() && waiting.push(makeEdit) === 1) sendNext();
}

export function deleteSelection(): void {
  requestEdit(() => ({ type: 'delete', rows: selectedRows() }));
}

export function receiveEditResult({
  refusal,
  notice,
  selection: range,
}: Extract<ToPage, { type: 'editResult' }>): void {
  waiting.shift();
  if (refusal !== undefined) {
    waiting.length = 0;
    if (draft.value) draft.value = { ...draft.value, refusal };
    else notify('error', refusal);
    return;
  }
  batch(() => {
    const wasTypingBytes = draft.value?.mode === 'bytes';
    closeDraft();
    if (range && wasTypingBytes) selectBytes(range.offset + range.size, range.offset + range.size);
    else if (range) selectBytes(range.offset + Math.max(1, range.size) - 1, range.offset);
    if (range?.size === 0 && selection.value) selectRow(selection.value.cursorRow);
    if (notice) notify('info', notice);
  });
  sendNext();
}

/** With an operand's index, only that operand's text starts out selected. */
export function draftRow(mode: 'replace' | 'before' | 'after', operand?: number): void {
  if (!shown.value || !selection.value || !isWritable()) return;
  const { describer, listing } = shown.value;
  const index = selection.value.cursorRow;
  const row = listing.rows[index];
  const text = mode === 'replace' ? describer.statement(row) : '';
  const operands = describer.operandTexts(row);
  const start = text.length - operands.slice(operand).join(', ').length;
  const selected = operand === undefined ? undefined : ([start, start + operands[operand].length] as const);
  revealed.value = { offset: row.offset, place: 'nearest' };
  draft.value = { mode, row: index, text, selected };
}

export function draftBytes(): void {
  if (!shown.value || !selection.value || !isWritable()) return;
  const { start, end } = selection.value;
  const text = hexBytes(shown.value.song.bytes.subarray(start, Math.min(end, start + MOST_PREFILLED_BYTES)));
  showPane('hex');
  revealed.value = { offset: start, place: 'nearest' };
  draft.value = { mode: 'bytes', offset: start, text };
}

export function closeDraft(): void {
  if (!draft.value) return;
  focusOn(draft.value.mode === 'bytes' ? 'hex' : 'list');
  draft.value = undefined;
}

export function submitDraft(): void {
  const current = draft.value;
  if (!current || waiting.length > 0) return;
  const { text } = current;
  if (!text.trim()) {
    closeDraft();
  } else if (current.mode === 'bytes') {
    const bytes = parseHexBytes(text);
    if (bytes) requestEdit(() => ({ type: 'overwrite', offset: current.offset, bytes }));
    else draft.value = { ...current, refusal: 'Type whole bytes in hexadecimal, such as C1 64.' };
  } else {
    const { mode, row } = current;
    requestEdit(() =>
      mode === 'replace'
        ? { type: 'replace', first: row, last: row, text }
        : { type: 'insert', row, side: mode, text },
    );
  }
}
