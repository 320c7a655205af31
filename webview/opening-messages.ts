// The host sends its first song unasked, so that it crosses to the page while the page loads.
import type { ToPage } from '../core/protocol/to-page';
import { tellHost } from './host';
import { savedSongId, savedSteering } from './state/song';

let hasTakenOpening = false;

export function sayReady(): void {
  tellHost({ type: 'ready', songId: savedSongId.value, steering: savedSteering.value });
}

/** A page that is restored may have been left on another song, or have steered this one. */
function isWanted(messages: readonly ToPage[]): boolean {
  if (savedSongId.value === undefined) return true;
  const sent = messages.find((message) => message.type === 'song');
  return (
    sent?.songId === savedSongId.value &&
    JSON.stringify(sent.song.steering) === JSON.stringify(savedSteering.value)
  );
}

/** Those of the opening's messages that the page should act on: all or none. */
export function takeOpening(messages: readonly ToPage[]): readonly ToPage[] {
  hasTakenOpening = isWanted(messages);
  return hasTakenOpening ? messages : [];
}

export function askUnlessOpened(): void {
  if (!hasTakenOpening) sayReady();
}
