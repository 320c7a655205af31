import { computed, type Signal, signal } from '@preact/signals';
import * as v from 'valibot';
import { arrange, type Pane } from './arrangement';
import { preference, saved } from './saved';
import { hasSongList } from './song';

const paneSize = (name: string): Signal<number | undefined> =>
  preference(name, v.optional(v.number()), undefined);

/** Pixels, once the user has chosen. `layout` has the sizes in force. */
export const chosenSizes: Readonly<Record<Pane, Signal<number | undefined>>> = {
  songs: paneSize('songsWidth'),
  sidebar: paneSize('sidebarWidth'),
  roll: paneSize('rollHeight'),
  hex: paneSize('hexWidth'),
};

const wanted: Readonly<Record<Pane, Signal<boolean>>> = {
  songs: preference('showsSongs', v.boolean(), true),
  sidebar: preference('showsSidebar', v.boolean(), true),
  roll: preference('showsRoll', v.boolean(), true),
  hex: preference('showsHex', v.boolean(), true),
};

/** Pixels. */
const INSTRUMENTS_SIZE = { width: 620, height: 320 };

/** Panes that the user has called back after they had folded away. */
const insisted = signal<readonly Pane[]>([]);

const windowSize = signal({ width: window.innerWidth, height: window.innerHeight });
window.addEventListener('resize', () => {
  // A hidden page has no size.
  if (window.innerWidth > 0) windowSize.value = { width: window.innerWidth, height: window.innerHeight };
});

/** The Instruments view takes the roll's place. */
export const showsInstruments = saved('showsInstruments', v.boolean(), false);

export const layout = computed(() =>
  arrange(windowSize.value, (pane) => ({
    isWanted: wanted[pane].value && (pane !== 'songs' || hasSongList.value),
    isInsisted: insisted.value.includes(pane),
    size: chosenSizes[pane].value,
    ...(pane === 'roll' &&
      showsInstruments.value && { isWanted: true, isInsisted: true, least: INSTRUMENTS_SIZE }),
  })),
);

export const shows = (pane: Pane): boolean => layout.value[pane] > 0;

export function showPane(pane: Pane): void {
  wanted[pane].value = true;
  if (!shows(pane)) insisted.value = [...insisted.value, pane];
}

export function togglePane(pane: Pane): void {
  if (pane === 'roll' && showsInstruments.value) {
    showsInstruments.value = false;
    return showPane(pane);
  }
  if (!shows(pane)) return showPane(pane);
  insisted.value = insisted.value.filter((other) => other !== pane);
  if (shows(pane)) wanted[pane].value = false;
}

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

/** Goes round the elements that are marked `data-pane`, in the order of the page. */
export function focusNextPane(step: 1 | -1): void {
  const stops = [...document.querySelectorAll<HTMLElement>('[data-pane]')];
  const current = document.activeElement ?? document.body;
  const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  if (step < 0) stops.reverse();
  const next =
    stops.find((stop) => !stop.contains(current) && current.compareDocumentPosition(stop) & side) ??
    stops.at(0);
  (next?.hasAttribute('tabindex')
    ? next
    : next?.querySelector<HTMLElement>('vscode-button, button, input')
  )?.focus();
}

export function hexHasFocus(): boolean {
  return document.activeElement?.closest('.hex') instanceof Element;
}

export function isTyping(): boolean {
  return document.activeElement instanceof HTMLInputElement && document.activeElement.type !== 'range';
}
