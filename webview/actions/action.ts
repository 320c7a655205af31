/** Something the user can do. Buttons, menus, tooltips, key handling and the key help all read these. */
export interface Action {
  readonly title: string;
  /** As `keyName` spells them. The first is the one that tooltips show. */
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

const IS_MAC = navigator.userAgent.includes('Mac');

/** "Ctrl+F", "Shift+N", "?". Command counts as Ctrl, and Shift is left out where it only picks the character. */
export function keyName(event: KeyboardEvent): string {
  const key = event.key === ' ' ? 'Space' : event.key.replace('Arrow', '');
  const isSymbol = key.length === 1 && !/[a-z]/i.test(key);
  const typesWithAltGr = event.getModifierState('AltGraph') || (isSymbol && IS_MAC);
  return [
    (event.metaKey || (event.ctrlKey && !event.getModifierState('AltGraph'))) && 'Ctrl',
    event.shiftKey && !isSymbol && 'Shift',
    event.altKey && !typesWithAltGr && 'Alt',
    key.length === 1 ? key.toUpperCase() : key,
  ]
    .filter(Boolean)
    .join('+');
}

export function keyLabel(key: string): string {
  return IS_MAC ? key.replace('Ctrl', 'Cmd').replace('Alt', 'Option') : key;
}

export function tooltipOf({ title, keys }: Action): string {
  return `${title} (${keyLabel(keys[0])})`;
}

export function isEnabled(action: Action): boolean {
  return action.enabled?.() ?? true;
}

/** Keeps an event from the browser, and from the workbench, which listens on the page's window. */
export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
