import type { EventSynthFactory } from '../../core/song/playback/start-run';

export interface Processor {
  readonly port: MessagePort;
}

/** The audio worklet's globals, which TypeScript's libraries leave out, and the one that our two bundles share. */
interface WorkletScope {
  readonly currentTime: number;
  readonly sampleRate: number;
  readonly AudioWorkletProcessor: new () => Processor;
  registerProcessor(name: string, processor: new () => Processor): void;
  loadSoundFont?: (bytes: Uint8Array) => Promise<EventSynthFactory>;
}

export const scope = globalThis as unknown as WorkletScope;
