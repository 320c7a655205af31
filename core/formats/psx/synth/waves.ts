import { remembered } from '../../../base/cache';
import type { BankFile } from '../../../model/song';
import { type Bank, NOISE } from '../bank/vab';
import { decodeWave, type Wave } from './adpcm';
import { noiseWave } from './noise';

/** By the bank's files, so that a seek, which starts the song afresh, decodes nothing again. */
const decodedOf = remembered<readonly BankFile[], (Wave | undefined)[]>(() => []);

/** Gives a bank's samples by number, decoding each when it is first played. */
export function wavesOf(files: readonly BankFile[], bank: Bank): (sample: number) => Wave | undefined {
  const waves = decodedOf(files);
  return (sample) => {
    if (sample === NOISE) return noiseWave();
    return sample < bank.samples.length ? (waves[sample] ??= decodeWave(bank.samples[sample])) : undefined;
  };
}
