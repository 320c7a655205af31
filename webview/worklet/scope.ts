import type { PartialSoundFont } from '../../core/song/soundfont/split';

export interface Processor {
  readonly port: MessagePort;
}

/** The audio worklet's globals, which TypeScript's libraries leave out, and the one that our two bundles share. */
interface WorkletScope {
  readonly currentTime: number;
  readonly sampleRate: number;
  readonly AudioWorkletProcessor: new () => Processor;
  registerProcessor(name: string, processor: new () => Processor): void;
  loadSoundFont?: (tables: Uint8Array) => Promise<PartialSoundFont>;
}

export const scope = globalThis as unknown as WorkletScope;
