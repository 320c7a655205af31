import { kept } from '../../../base/cache';
import { plural } from '../../../base/numbers';
import { noteOn, SILENT_NOTE } from '../../../kit/instruments/note';
import type { Diagnostic } from '../../../model/diagnostic';
import { IdleListener } from '../../../model/engine';
import type { Instruments, Sample, Zone } from '../../../model/instruments';
import type { BankFile } from '../../../model/song';
import { envelopeOf, swells } from '../bank/envelope';
import { type Bank, NOISE, type Program, readBank, type Tone } from '../bank/vab';
import { FULL } from '../layout/messages';
import { extentOf, LEAD_IN, type Wave } from './adpcm';
import { Channel } from './channel';
import { STEPS_PER_SEMITONE } from './pitch';
import { leftShare, rightShare, Spu } from './spu';
import { SAMPLE_RATE } from './voice';
import { wavesOf } from './waves';

type Waves = (sample: number) => Wave | undefined;

const warning = (message: string, offset = 0): Diagnostic => ({
  severity: 'warning',
  offset,
  size: 0,
  message,
});

function sampleOf(bank: Bank, waveOf: Waves, number: number): Sample | undefined {
  const stored = bank.samples.at(number) ?? new Uint8Array();
  const isNoise = number === NOISE;
  const { length, loopLength } = (isNoise ? waveOf(NOISE) : undefined) ?? extentOf(stored);
  if (length === 0) return undefined;
  return {
    name: isNoise ? 'noise' : `sample ${number}`,
    source: isNoise ? 'generated' : 'recorded',
    rate: SAMPLE_RATE,
    length,
    loopStart: loopLength > 0 ? length - loopLength : undefined,
    encoding: isNoise ? 'made by the chip' : 'SPU ADPCM',
    size: isNoise ? 0 : stored.length,
    pcm: () => waveOf(number)?.data.subarray(LEAD_IN, LEAD_IN + length) ?? new Int16Array(length),
  };
}

/** `volume` is that of the song and the bank together, from 0 to 1. */
function zoneOf(program: Program, tone: Tone, sample: Sample | undefined, volume: number): Zone {
  const gainOn = (share: (pan: number) => number): number =>
    (volume * (program.volume / FULL) * (tone.volume / FULL) * share(tone.pan) * share(program.pan)) ** 2;
  return {
    lowestKey: tone.lowestKey,
    highestKey: Math.min(FULL, tone.highestKey),
    sample,
    rootKey: tone.centreKey,
    tuning: (100 * tone.fineTune) / STEPS_PER_SEMITONE,
    envelope: envelopeOf(tone),
    pan: tone.pan,
    gains: [gainOn(leftShare), gainOn(rightShare)],
    unexpressed: swells(tone) ? ['envelopes that rise again while a key is held'] : [],
  };
}

/** `songVolume` is the game's, 0 to 127. */
export function instrumentsOf(files: readonly BankFile[], songVolume: number): Instruments {
  const name = files.at(0)?.name ?? 'The bank';
  const bank = readBank(files);
  if (!bank)
    return {
      programs: [],
      diagnostics: [warning(`${name} has no whole VAB header.`)],
      play: () => SILENT_NOTE,
    };
  const waveOf = wavesOf(files, bank);
  const samples = new Map<number, Sample | undefined>();
  const volume = (songVolume / FULL) * (bank.volume / FULL);
  const programs = bank.programs.map((program, number) => ({
    bank: 0,
    program: number,
    bendRange: program.tones.at(0)?.bendUp,
    zones: program.tones
      .filter(({ lowestKey, highestKey }) => lowestKey <= Math.min(FULL, highestKey))
      .map((tone) => {
        const sample = kept(samples, tone.sample, () => sampleOf(bank, waveOf, tone.sample));
        return zoneOf(program, tone, sample, volume);
      }),
  }));

  const lacking = [...samples].filter(([, sample]) => !sample).map(([number]) => number);
  const { missingBytes, layout } = bank;
  const faults =
    missingBytes === 0
      ? lacking.map((number) =>
          warning(`${name} has tones that play sample ${number}, which it lacks.`, layout.sizeTable),
        )
      : missingBytes === layout.bodySize
        ? [
            warning(
              `${name} is only a bank's header. Put its .VB file beside it to hear it.`,
              layout.headerSize,
            ),
          ]
        : [warning(`${name} is cut short: it lacks ${plural(missingBytes, 'byte')} of samples.`)];
  return {
    programs: programs.filter(({ zones }) => zones.length > 0),
    diagnostics: faults,
    panGains: (pan) => [leftShare(pan) ** 2, rightShare(pan) ** 2],
    play(patch, key, velocity) {
      if (patch.bank > 0 || patch.program >= bank.programs.length) return SILENT_NOTE;
      const spu = new Spu(bank, waveOf, songVolume);
      const channel = new Channel(0, bank, new IdleListener());
      channel.program = patch.program;
      const serial = spu.noteOn(channel, key, velocity);
      return noteOn(spu, () => spu.releaseNote(serial));
    },
  };
}
