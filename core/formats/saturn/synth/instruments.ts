import { kept } from '../../../base/cache';
import { clamp, hexOffset } from '../../../base/numbers';
import { noteOn } from '../../../kit/instruments/note';
import type { Instruments, Program, Sample } from '../../../model/instruments';
import type { BankFile } from '../../../model/song';
import { patchBankOf, toneBankFor } from '../bank/bank-numbers';
import { type SampleSpec, SOURCE } from '../bank/layer';
import { faultsOf, readToneBank, type ToneBank } from '../bank/tone-bank';
import { extentOf, NOISE_LENGTH, waveOf } from '../bank/wave';
import { DRIVER, SAMPLE_RATE } from '../layout/settings';
import { ToneSynth } from '.';
import { Channel } from './channel';
import { zoneOf } from './describe';
import { chipPan, LEFT_GAINS, masterGainOf, RIGHT_GAINS } from './loudness';

const LOOP_NAMES = ['', '', ', looped backward', ', looped back and forth'];

type Settings = Readonly<Record<string, number>>;

function sampleOf({ bytes }: ToneBank, spec: SampleSpec): Sample | undefined {
  const isNoise = spec.source === SOURCE.noise;
  const { end, stretch, length } = isNoise
    ? { end: 0, stretch: 0, length: NOISE_LENGTH }
    : extentOf(bytes, spec);
  if (length === 0) return undefined;
  return {
    name: isNoise ? 'noise' : `sample at ${hexOffset(spec.offset)}`,
    source: isNoise ? 'generated' : 'recorded',
    rate: SAMPLE_RATE,
    length,
    loopStart: isNoise ? 0 : stretch > 0 ? spec.loopStart : undefined,
    encoding: isNoise ? 'made by the chip' : `${8 * spec.bytesPerSample}-bit PCM${LOOP_NAMES[spec.loopMode]}`,
    size: end * spec.bytesPerSample,
    pcm() {
      const { samples } = waveOf(bytes, spec);
      return new Int16Array(length).map((_, at) => clamp(samples[at] * 0x8000, -0x8000, 0x7fff));
    },
  };
}

function programsOf(bank: ToneBank, number: number, settings: Settings): Program[] {
  const { songVolume, driver, masterVolume } = settings;
  const usesOldFormula = driver === DRIVER.guess ? bank.needsOldDriver : driver === DRIVER.version1;
  const gain = masterGainOf(masterVolume);
  const samples = new Map<string, Sample | undefined>();
  const programs = bank.voices.map(({ layers, volumeBias, bendRange }, program) => ({
    bank: number,
    program,
    bendRange,
    zones: layers
      .filter(({ lowestKey, highestKey }) => lowestKey <= Math.min(127, highestKey))
      .map((layer) => {
        const sample = kept(samples, Object.values(layer.sample).join(), () => sampleOf(bank, layer.sample));
        return zoneOf(layer, sample, { volumeBias, usesOldFormula, songVolume }, gain);
      }),
  }));
  return programs.filter(({ zones }) => zones.length > 0);
}

/** `settings` must be complete. */
export function instrumentsOf(files: readonly BankFile[], settings: Settings): Instruments {
  const numbers = new Set(files.map(({ slot }) => patchBankOf(files, slot)));
  const bankAt = (number: number): ToneBank | undefined =>
    files.length === 1 ? readToneBank(files[0].bytes) : toneBankFor(files, number);
  return {
    programs: [...numbers]
      .sort((a, b) => a - b)
      .flatMap((number) => {
        const bank = bankAt(number);
        return bank ? programsOf(bank, number, settings) : [];
      }),
    diagnostics: faultsOf(files),
    panGains: (pan) => [LEFT_GAINS[chipPan(pan)], RIGHT_GAINS[chipPan(pan)]],
    play({ bank, program }, key, velocity) {
      const synth = new ToneSynth(settings);
      const channel = new Channel(0);
      channel.bank = bankAt(bank);
      channel.program = program;
      synth.noteOn(channel, key, velocity);
      return noteOn(synth, () => synth.noteOff(channel, key));
    },
  };
}
