import { signal } from '@preact/signals';
import * as v from 'valibot';
import { preference } from './saved';

/** Pixels. The style sheet caps them in a small window. */
export const sidebarWidth = preference('sidebarWidth', v.number(), 236);
export const rollHeight = preference('rollHeight', v.number(), 310);
export const hexWidth = preference('hexWidth', v.number(), 238);
export const songsHeight = preference('songsHeight', v.number(), 260);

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
