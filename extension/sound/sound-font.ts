import type { EventSynthFactory } from '../../core/song/playback/start-run';

/** The player is large and starts WebAssembly, so it is not part of activation. */
export async function loadSoundFont(bytes: Uint8Array): Promise<EventSynthFactory> {
  return (await import('../../core/song/soundfont/load')).loadSoundFont(bytes);
}
