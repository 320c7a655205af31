import { remembered } from '../../../base/cache';
import type { BankFile } from '../../../model/song';
import { type Bank, NOISE } from '../bank/vab';
import { decodeWave, LEAD_IN, type Wave } from './adpcm';

const NOISE_SAMPLES = 0x7fff;

/** By the bank's files, so that a seek, which starts the song afresh, decodes nothing again. */
const decodedOf = remembered<readonly BankFile[], (Wave | undefined)[]>(() => []);

/** White noise from a 15-bit shift register. It stands in for the chip's generator, and plays like a sample. */
function noiseWave(): Wave {
  const data = new Int16Array(LEAD_IN + NOISE_SAMPLES);
  for (let i = 0, register = 1; i < data.length; i++) {
    register = (register >> 1) | (((register ^ (register >> 1)) & 1) << 14);
    data[i] = register & 1 ? 0x4000 : -0x4000;
  }
  return { data, length: NOISE_SAMPLES, loopLength: NOISE_SAMPLES };
}

/** Gives a bank's samples by number, decoding each when it is first played. */
export function wavesOf(files: readonly BankFile[], bank: Bank): (sample: number) => Wave | undefined {
  const waves = decodedOf(files);
  return (sample) => {
    if (sample === NOISE) return (waves[sample] ??= noiseWave());
    return sample < bank.samples.length ? (waves[sample] ??= decodeWave(bank.samples[sample])) : undefined;
  };
}
