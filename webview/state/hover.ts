import { signal } from '@preact/signals';
import type { Focus } from '../../core/song/reading/glance';

/** Milliseconds. Once a hover is open, the next follows the pointer sooner. */
const SHOW_AFTER = { first: 400, next: 80 };

export interface Hover {
  /** What it must stay clear of. It starts at the left edge. */
  readonly anchor: DOMRect;
  /** Any offset in the row. */
  readonly offset: number;
  readonly focus?: Focus;
  /** For a note in the roll: a line about it, in place of the documentation. */
  readonly lead?: string;
}

export const hover = signal<Hover | undefined>(undefined);
/** The whole documentation of the selected command, which stays until it is closed. */
export const showsDocumentation = signal(false);

let timer: number | undefined;

/** The pointer has come to something that has a hover, or with no argument has left it. */
export function pointAt(makeHover?: () => Hover | undefined): void {
  window.clearTimeout(timer);
  timer = window.setTimeout(
    () => (hover.value = makeHover?.()),
    hover.value ? SHOW_AFTER.next : SHOW_AFTER.first,
  );
}

export function hideHover(): void {
  window.clearTimeout(timer);
  hover.value = undefined;
}
