import { formatById } from '../../../../../core/files/registry';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { buildSbnk, buildSwar } from '../../../../../examples/build/nds-files';
import { assembleText } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { looseSong } from '../../../../support/songs';

export const sseq = formatById('sseq');
export const RATE = sseq.audio.sampleRate;

/** Lines may be separated by "|". */
export const bytesOf = (text, format = 'sseq') => assembleText(text.replaceAll('|', '\n'), { format });

export function songOf(text, { variables = {}, seed, standIns = {}, ...rest } = {}) {
  return { ...looseSong('sseq', bytesOf(text)), steering: { variables, seed, standIns }, ...rest };
}

export const messagesOf = (song) =>
  analyse(song).listing.diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

const bankFiles = (sbnk, swar) => [
  { name: 'test.sbnk', slot: -1, bytes: sbnk },
  { name: 'test.swar', slot: 0, bytes: swar },
];

export const bankOf = (programs, samples = []) => bankFiles(buildSbnk(programs), buildSwar(samples));

export function firstLight(variables = {}) {
  return {
    ...looseSong('sseq', exampleBytes('first-light.sseq')),
    bank: bankFiles(exampleBytes('first-light.sbnk'), exampleBytes('first-light.swar')),
    steering: { variables, standIns: {} },
  };
}

export const region = (more = {}) => ({
  type: 'sample',
  rootKey: 60,
  envelope: [127, 127, 127, 127],
  ...more,
});

/** A sine of 64 samples a period at half of full scale: 511 Hz at its root key. */
export function sine(encoding, { periods = 16, loops = true } = {}) {
  const samples = Array.from({ length: 64 * periods }, (_, i) => 0.5 * Math.sin((2 * Math.PI * i) / 64));
  return { encoding, rate: RATE, samples, loopStart: loops ? 256 : undefined };
}
