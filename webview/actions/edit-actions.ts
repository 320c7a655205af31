import { deleteSelection, draftBytes, draftRow, requestEdit } from '../state/editing';
import { hexHasFocus } from '../state/layout';
import { selectedRows, selection } from '../state/selection';
import type { Action } from './action';
import { annotatedText, copyText, pasteFromClipboard, selectedText } from './clipboard';

const enabled = (): boolean => selection.value !== undefined;

function onSelection(
  title: string,
  keys: string[],
  run: () => void,
  keyScope: Action['keyScope'] = 'code',
): Action {
  return { title, keys, keyScope, enabled, run };
}

const transpose = (semitones: number) => (): void =>
  requestEdit(() => ({ type: 'transpose', rows: selectedRows(), semitones }));

export const EDITING = {
  change: onSelection('Change the command', ['Enter', 'F2'], () =>
    hexHasFocus() ? draftBytes() : draftRow('replace'),
  ),
  insertAfter: onSelection('Insert a command after', ['N', 'Insert'], () => draftRow('after')),
  insertBefore: onSelection('Insert a command before', ['Shift+N'], () => draftRow('before')),
  overwrite: onSelection('Overwrite bytes', ['X'], () => draftBytes()),
  delete: onSelection('Delete', ['Delete', 'Ctrl+Backspace'], deleteSelection),
  semitoneUp: onSelection('Transpose up a semitone', ['Alt+Up'], transpose(1)),
  semitoneDown: onSelection('Transpose down a semitone', ['Alt+Down'], transpose(-1)),
  octaveUp: onSelection('Transpose up an octave', ['Shift+Alt+Up'], transpose(12)),
  octaveDown: onSelection('Transpose down an octave', ['Shift+Alt+Down'], transpose(-12)),
  cut: onSelection('Cut', ['Ctrl+X'], () => copyText(selectedText(), deleteSelection), 'browser'),
  copy: onSelection('Copy', ['Ctrl+C'], () => copyText(selectedText()), 'browser'),
  copyAnnotated: onSelection('Copy with offsets and meanings', ['Shift+C'], () => copyText(annotatedText())),
  paste: onSelection('Paste', ['Ctrl+V'], pasteFromClipboard, 'browser'),
} satisfies Record<string, Action>;
