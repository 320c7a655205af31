import { hexBytes } from '../../core/base/numbers';
import { messageOf } from '../../core/model/diagnostic';
import { parseHexBytes } from '../../core/song/reading/search';
import { deleteSelection, requestEdit } from '../state/editing';
import { hexHasFocus, isTyping } from '../state/layout';
import { notify } from '../state/notice';
import { selectedRows, selection } from '../state/selection';
import { offsetText, shown } from '../state/song';

const BYTES_COLUMN = 14;
const STATEMENT_COLUMN = 28;

/** Bytes from the hex, and lines of assembly from anywhere else. */
export function selectedText(): string {
  if (!shown.value || !selection.value) return '';
  const { song, listing, describer } = shown.value;
  if (hexHasFocus()) return hexBytes(song.bytes.subarray(selection.value.start, selection.value.end));
  return selectedRows()
    .map((index) => describer.statement(listing.rows[index]))
    .join('\n');
}

/** The selected rows as the list shows them, for notes and forum posts. */
export function annotatedText(): string {
  if (!shown.value) return '';
  const { song, listing, describer } = shown.value;
  const labels = new Map(listing.labels.map(({ offset, name }) => [offset, `${name}:\n`]));
  const lines = selectedRows().map((index) => {
    const row = listing.rows[index];
    const bytes = hexBytes(song.bytes.subarray(row.offset, row.offset + row.size)).padEnd(BYTES_COLUMN);
    const statement = describer.statement(row).padEnd(STATEMENT_COLUMN);
    return `${labels.get(row.offset) ?? ''}${offsetText(row.offset)}  ${bytes}  ${statement} ; ${describer.meaning(row)}`;
  });
  return lines.join('\n');
}

/** In the hex it overwrites bytes; elsewhere it inserts commands before the selection, which is where a cut leaves it. */
function paste(text: string): void {
  const current = selection.value;
  if (!current || !text.trim()) return;
  if (!hexHasFocus())
    return requestEdit(() => ({ type: 'insert', row: current.firstRow, side: 'before', text }));
  const bytes = parseHexBytes(text);
  if (bytes) requestEdit(() => ({ type: 'overwrite', offset: current.start, bytes }));
  else notify('error', 'Only whole bytes in hexadecimal, such as C1 64, can be pasted into the hex.');
}

function reportRefusal(error: unknown): void {
  notify('error', `The clipboard cannot be used from here: ${messageOf(error)}`);
}

export function copyText(text: string, then?: () => void): void {
  navigator.clipboard.writeText(text).then(then, reportRefusal);
}

export function pasteFromClipboard(): void {
  navigator.clipboard.readText().then(paste, reportRefusal);
}

/** The keys arrive as the browser's own events, which need no permission. */
export function listenToClipboard(): void {
  const listen = (type: 'copy' | 'cut' | 'paste', act: (clipboard: DataTransfer) => void): void => {
    document.addEventListener(type, (event) => {
      const hasTextSelected = type === 'copy' && Boolean(document.getSelection()?.toString());
      if (isTyping() || hasTextSelected || !event.clipboardData || !selection.value) return;
      event.preventDefault();
      act(event.clipboardData);
    });
  };
  listen('copy', (clipboard) => clipboard.setData('text/plain', selectedText()));
  listen('cut', (clipboard) => {
    clipboard.setData('text/plain', selectedText());
    deleteSelection();
  });
  listen('paste', (clipboard) => paste(clipboard.getData('text/plain')));
}
