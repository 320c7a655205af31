import { patchAtCursor, showInstruments } from '../instruments/actions';
import { matches, showMatch } from '../state/find';
import { hideHover, hover, showsDocumentation } from '../state/hover';
import { focusOn } from '../state/layout';
import { problemsByRow, showNextProblem } from '../state/problems';
import { cursorRow, jumpBack, jumpTo, selectBytes, selection, showRowAt, trail } from '../state/selection';
import { shown } from '../state/song';
import type { Action } from './action';
import { GO_TO_CALLER } from './caller-actions';

const linkTarget = (): number | undefined => cursorRow.value?.targets?.find((target) => target !== undefined);

/** With a hover open, it opens the page of what is hovered. */
function toggleDocumentation(): void {
  const hovered = hover.value;
  hideHover();
  showsDocumentation.value = hovered !== undefined || !showsDocumentation.value;
  if (hovered?.focus && 'byte' in hovered.focus) selectBytes(hovered.offset, hovered.offset);
  else if (hovered) showRowAt(hovered.offset);
  else if (!selection.value && shown.value) showRowAt(shown.value.listing.start);
}

export const NAVIGATION = {
  documentation: {
    title: 'Show documentation',
    keys: ['I'],
    icon: 'book',
    checked: () => showsDocumentation.value,
    run: toggleDocumentation,
  },
  followLink: {
    title: 'Follow the jump, call or program',
    keys: ['J', 'F12'],
    enabled: () => (linkTarget() ?? patchAtCursor()) !== undefined,
    run: () => (patchAtCursor() ? showInstruments() : jumpTo(linkTarget() ?? 0)),
  },
  goToCaller: GO_TO_CALLER,
  back: {
    title: 'Go back',
    keys: ['Backspace'],
    icon: 'arrow-left',
    enabled: () => trail.value.length > 0,
    run: jumpBack,
  },
  find: { title: 'Find text, an opcode or bytes', keys: ['Ctrl+F'], run: () => focusOn('find') },
  nextMatch: {
    title: 'Next match',
    keys: ['F3'],
    icon: 'arrow-down',
    enabled: () => matches.value.length > 0,
    run: () => showMatch(1),
  },
  previousMatch: {
    title: 'Previous match',
    keys: ['Shift+F3'],
    icon: 'arrow-up',
    enabled: () => matches.value.length > 0,
    run: () => showMatch(-1),
  },
  goToOffset: { title: 'Go to an offset or label', keys: ['Ctrl+G'], run: () => focusOn('offset') },
  nextProblem: {
    title: 'Next problem',
    keys: ['F8'],
    enabled: () => problemsByRow.value.size > 0,
    run: () => showNextProblem(1),
  },
  previousProblem: {
    title: 'Previous problem',
    keys: ['Shift+F8'],
    enabled: () => problemsByRow.value.size > 0,
    run: () => showNextProblem(-1),
  },
  selectAll: {
    title: 'Select all',
    keys: ['Ctrl+A'],
    run: () => selectBytes((shown.value?.song.bytes.length ?? 1) - 1, 0),
  },
} satisfies Record<string, Action>;
