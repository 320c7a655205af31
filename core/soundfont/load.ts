// Import this only as `await import('…/soundfont/load')`: it is large, and starts WebAssembly when it loads.
import { BasicSoundBank, SoundBankLoader, SpessaLog } from 'spessasynth_core';
import type { EventSynthFactory } from '../audio/start-run';
import { u32leAt } from '../bytes/read';
import { InputError, messageOf } from '../model/diagnostic';
import { isSoundFont } from './detect';
import { SoundFontSynth } from './synth';

const RIFF_HEADER_SIZE = 8;

function parse(bytes: Uint8Array): BasicSoundBank {
  if (!isSoundFont(bytes)) throw new InputError('This is not a SoundFont: it has no SF2, SF3 or DLS header.');
  const stated = u32leAt(bytes, 4);
  // Some writers count the header in the size, so that much may be missing.
  if (stated > bytes.length) {
    throw new InputError(
      `The SoundFont is cut short: it has ${bytes.length} of ${stated + RIFF_HEADER_SIZE} bytes.`,
    );
  }
  try {
    return SoundBankLoader.fromArrayBuffer(new Uint8Array(bytes).buffer);
  } catch (error) {
    throw new InputError(`The SoundFont is damaged: ${messageOf(error)}`);
  }
}

/** Reads an SF2, SF3 or DLS file. Throws InputError if it cannot be played. */
export async function loadSoundFont(bytes: Uint8Array): Promise<EventSynthFactory> {
  SpessaLog.setLogLevel(false, false, false);
  const bank = parse(bytes);
  if (bank.presets.length === 0) throw new InputError('The SoundFont has no instruments.');
  if (bank.samples.some((sample) => sample.isCompressed)) await BasicSoundBank.isSF3DecoderReady;
  return (format, song) => new SoundFontSynth(bank, format, song);
}
