import { nameOfKey } from './key-names';

/** Something the user can do. Buttons, menus, tooltips, key handling and the key help all read these. */
export interface Action {
  readonly title: string;
  /** As `keyName` spells them. The first, if it has any, is the one that tooltips and menus show. */
  readonly keys: readonly string[];
  /** The name of a codicon. */
  readonly icon?: string;
  /** `code`: the keys work only in the list, the hex and the roll. `browser`: the browser acts on them itself. */
  readonly keyScope?: 'code' | 'browser';
  readonly enabled?: () => boolean;
  /** For a switch. */
  readonly checked?: () => boolean;
  readonly run: () => void;
}

export const IS_MAC = navigator.userAgent.includes('Mac');

export function keyName(event: KeyboardEvent): string {
  return nameOfKey(event, IS_MAC);
}

export function keyLabel(key: string): string {
  return IS_MAC ? key.replace('Ctrl', 'Cmd').replace('Alt', 'Option') : key;
}

export function tooltipOf({ title, keys }: Action): string {
  return keys.length > 0 ? `${title} (${keyLabel(keys[0])})` : title;
}

export function isEnabled(action: Action): boolean {
  return action.enabled?.() ?? true;
}

/** Keeps an event from the browser, and from the workbench, which listens on the page's window. */
export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
