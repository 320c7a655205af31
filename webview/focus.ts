import { useEffect } from 'preact/hooks';
import { bankStandsAlone } from './instruments/bank';
import { focusOn, shows } from './state/layout';

let lastFocused: EventTarget | null = null;
document.addEventListener('focusin', ({ target }) => {
  if (target !== document.body) lastFocused = target;
});

function restoreFocus(): void {
  if (!document.hasFocus() || document.activeElement !== document.body) return;
  if (lastFocused instanceof HTMLElement && lastFocused.isConnected) lastFocused.focus();
  else focusOn(bankStandsAlone.value ? 'programs' : shows('songs') ? 'songs' : 'list');
}

/** The workbench gives the focus to the page as a whole. This passes it on, so that the arrow keys work at once. */
export function useFocusKeeping(isShown: boolean): void {
  useEffect(() => {
    restoreFocus();
    window.addEventListener('focus', restoreFocus);
    return () => window.removeEventListener('focus', restoreFocus);
  }, [isShown]);
}
