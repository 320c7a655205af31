// Import this only as `await import('…/soundfont/load')`: it is large, and starts WebAssembly when it loads.
import { BasicSoundBank, SoundBankLoader, SpessaLog } from 'spessasynth_core';
import { clamp } from '../../base/numbers';
import { InputError, messageOf } from '../../model/diagnostic';
import type { EventSynthFactory } from '../playback/start-run';
import { isSoundFont } from './detect';
import { SoundFontSynth } from './synth';
import { vettedCopy } from './vet';

/** Six minutes. The library stands in for a sample that it cannot decode with silence as long as its loop claims. */
const LONGEST_COMPRESSED_LOOP = 2 ** 24;

function parse(bytes: Uint8Array): BasicSoundBank {
  if (!isSoundFont(bytes)) throw new InputError('This is not a SoundFont: it has no SF2, SF3 or DLS header.');
  const buffer = vettedCopy(bytes);
  try {
    return SoundBankLoader.fromArrayBuffer(buffer);
  } catch (error) {
    throw new InputError(`The SoundFont is damaged: ${messageOf(error)}`);
  }
}

/** Reads an SF2, SF3 or DLS file. Throws InputError if it cannot be played. */
export async function parseSoundFont(bytes: Uint8Array): Promise<BasicSoundBank> {
  SpessaLog.setLogLevel(false, false, false);
  const bank = parse(bytes);
  if (bank.presets.length === 0) throw new InputError('The SoundFont has no instruments.');
  const compressed = bank.samples.filter((sample) => sample.isCompressed);
  for (const sample of compressed) sample.loopEnd = clamp(sample.loopEnd, 0, LONGEST_COMPRESSED_LOOP);
  if (compressed.length > 0) await BasicSoundBank.isSF3DecoderReady;
  return bank;
}

export async function loadSoundFont(bytes: Uint8Array): Promise<EventSynthFactory> {
  const bank = await parseSoundFont(bytes);
  return (format, song) => new SoundFontSynth(bank, format, song);
}
