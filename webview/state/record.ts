import { computed, signal } from '@preact/signals';
import type { RecordMessage } from '../../core/protocol/to-page';
import { shown } from './song';

const received = signal<RecordMessage | undefined>(undefined);

/** That of the song shown, if it has one. */
export const record = computed(() =>
  received.value?.songId === shown.value?.songId ? received.value : undefined,
);

export function receiveRecord(message: RecordMessage): void {
  // The old verdicts stay until the new ones come, so that nothing flickers.
  const earlier = received.value?.songId === message.songId ? received.value.verdicts : undefined;
  received.value = { ...message, verdicts: message.verdicts ?? earlier };
}
