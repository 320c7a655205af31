import { computed, signal } from '@preact/signals';
import * as v from 'valibot';
import { tellHost } from '../host';
import { saved } from './saved';
import { shown } from './song';

const switchedOff = saved('dry', v.boolean(), false);
export const showsEffects = signal(false);

/** Undefined where no console's effects can be heard, as with the stand-in or a SoundFont. */
export const effectPanel = computed(() => {
  if (shown.value?.sound.kind !== 'bank') return undefined;
  const { format, song } = shown.value;
  return format.effects?.(song);
});

export const hasEffects = computed(() => (effectPanel.value?.settings.length ?? 0) > 0);
export const isDry = computed(() => switchedOff.value && hasEffects.value);

export function toggleEffects(): void {
  switchedOff.value = !switchedOff.value;
}

/** For the whole file, and remembered. Nobody tries a setting in order not to hear it, so the effects come on. */
export function trySetting(key: string, value: number): void {
  switchedOff.value = false;
  tellHost({ type: 'trySettings', settings: { [key]: value } });
}
