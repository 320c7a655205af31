type KeyPress = Pick<
  KeyboardEvent,
  'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey' | 'getModifierState'
>;

/** What a key gives on a US keyboard, plain and with Shift, where its code does not say. */
const US_SYMBOLS: Readonly<Record<string, string | undefined>> = {
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
};

/** A layout such as the Russian has no Latin letters, so there a key is known by its place. */
function latinKey(press: KeyPress): string {
  const { key, code, shiftKey } = press;
  if (/^[ -~]/.test(key) || press.getModifierState('AltGraph')) return key;
  return /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? US_SYMBOLS[code]?.[shiftKey ? 1 : 0] ?? key;
}

/** "Ctrl+F", "Shift+N", "?". Command counts as Ctrl, and Shift is left out where it only picks the character. */
export function nameOfKey(press: KeyPress, isMac: boolean): string {
  const key = press.key === ' ' ? 'Space' : latinKey(press).replace('Arrow', '');
  const isSymbol = key.length === 1 && !/[a-z]/i.test(key);
  const hasAltGr = press.getModifierState('AltGraph');
  return [
    (press.metaKey || (press.ctrlKey && !hasAltGr)) && 'Ctrl',
    press.shiftKey && !isSymbol && 'Shift',
    press.altKey && !hasAltGr && !(isSymbol && isMac) && 'Alt',
    key.length === 1 ? key.toUpperCase() : key,
  ]
    .filter(Boolean)
    .join('+');
}
