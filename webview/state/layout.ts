import { type Signal, signal } from '@preact/signals';
import * as v from 'valibot';
import { preference } from './saved';

const paneSize = (name: string): Signal<number | undefined> =>
  preference(name, v.optional(v.number()), undefined);

/** Pixels, once the user has chosen. The style sheet has the defaults, and caps them in a small window. */
export const sidebarWidth = paneSize('sidebarWidth');
export const rollHeight = paneSize('rollHeight');
export const hexWidth = paneSize('hexWidth');
export const songsHeight = paneSize('songsHeight');

export const showsSidebar = preference('showsSidebar', v.boolean(), true);
export const showsRoll = preference('showsRoll', v.boolean(), true);
export const showsHex = preference('showsHex', v.boolean(), true);
export const showsKeys = signal(false);

/** Focuses the first element that names itself so with `data-focus`, once the page has been drawn. */
export function focusOn(name: string): void {
  const selector = `[data-focus="${name}"]`;
  const focus = (): void => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
  };
  focus();
  if (!document.activeElement?.matches(selector)) requestAnimationFrame(focus);
}

export function hexHasFocus(): boolean {
  return document.activeElement?.closest('.hex') instanceof Element;
}

export function isTyping(): boolean {
  return document.activeElement instanceof HTMLInputElement && document.activeElement.type !== 'range';
}
