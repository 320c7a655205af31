import { tellHost } from '../host';
import { effectPanel, hasEffects, isDry, showsEffects, toggleEffects } from '../state/effects';
import { shown } from '../state/song';
import type { Action } from './action';

export const EFFECTS = {
  hear: {
    title: "Play the console's effects",
    keys: ['Shift+D'],
    enabled: () => hasEffects.value,
    checked: () => !isDry.value,
    run: toggleEffects,
  },
  settings: {
    title: 'Effect settings…',
    keys: ['Shift+X'],
    enabled: () => effectPanel.value !== undefined,
    run: () => (showsEffects.value = !showsEffects.value),
  },
  forget: {
    title: 'Forget the effect settings chosen for this file',
    keys: [],
    icon: 'discard',
    enabled: () => shown.value?.sound.hasTriedSettings === true,
    run: () => tellHost({ type: 'trySettings' }),
  },
} satisfies Record<string, Action>;
