import { describe, expect, it } from 'vitest';
import { nameOfKey } from '../../../webview/actions/key-names';

const nameOf = (key, code, held = '', isMac = false) =>
  nameOfKey(
    {
      key,
      code,
      ctrlKey: held.includes('ctrl'),
      metaKey: held.includes('meta'),
      shiftKey: held.includes('shift'),
      altKey: held.includes('alt'),
      getModifierState: (name) => held.includes(name),
    },
    isMac,
  );

describe('the name of a key', () => {
  it.each([
    ['ь', 'KeyM', '', 'M'],
    ['Т', 'KeyN', 'shift', 'Shift+N'],
    ['я', 'KeyZ', 'ctrl', 'Ctrl+Z'],
    ['х', 'BracketLeft', '', '['],
    ['Ю', 'Period', 'shift', '>'],
    ['λ', 'KeyL', '', 'L'],
    ['لا', 'KeyB', '', 'B'],
    ['à', 'Digit0', '', '0'],
  ])('goes by its place where the layout gives %s', (key, code, held, name) => {
    expect(nameOf(key, code, held)).toBe(name);
  });

  it('goes by its letter in a Latin layout, wherever that is', () => {
    expect(nameOf('z', 'KeyY', 'ctrl')).toBe('Ctrl+Z');
    expect(nameOf('?', 'Digit7', 'shift')).toBe('?');
    expect(nameOf('ArrowUp', 'ArrowUp', 'shift alt')).toBe('Shift+Alt+Up');
  });

  it('is not that of the plain key for a letter typed with AltGr', () => {
    expect(nameOf('ę', 'KeyE', 'ctrl alt AltGraph')).toBe('Ę');
    expect(nameOf('[', 'Digit8', 'ctrl alt AltGraph')).toBe('[');
  });

  it('takes Command for Ctrl', () => {
    expect(nameOf('ф', 'KeyA', 'meta', true)).toBe('Ctrl+A');
  });
});
