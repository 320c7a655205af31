// A page's first frame has the command list. The other panes and the sound follow as soon as that is on screen.
import { batch, signal } from '@preact/signals';
import { defineControls } from '../controls';

/** A hidden page draws no frames. */
const LONGEST_WAIT_MS = 500;

export const hasOpened = signal(false);
const waiting: (() => void)[] = [];

export function finishOpening(): void {
  if (waiting.length === 0) return;
  defineControls();
  batch(() => {
    hasOpened.value = true;
    for (const task of waiting.splice(0)) task();
  });
}

export function afterOpening(task: () => void): void {
  if (hasOpened.value) return task();
  waiting.push(task);
  requestAnimationFrame(() => window.setTimeout(finishOpening));
  window.setTimeout(finishOpening, LONGEST_WAIT_MS);
}

// What the user does must find everything in place.
for (const type of ['keydown', 'pointerdown'])
  window.addEventListener(type, finishOpening, { capture: true });
