import { signal } from '@preact/signals';
import type { Severity } from '../../core/model/diagnostic';

const SHOWN_MS = 10_000;

/** A passing message at the foot of the page. */
export const notice = signal<{ severity: Severity; text: string } | undefined>(undefined);

let timer: number | undefined;

export function notify(severity: Severity, text: string): void {
  notice.value = { severity, text };
  window.clearTimeout(timer);
  timer = window.setTimeout(() => (notice.value = undefined), SHOWN_MS);
}
