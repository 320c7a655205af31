import { kept } from '../../../base/cache';
import { decimal } from '../../../base/numbers';
import { noteOn, SILENT_NOTE } from '../../../kit/instruments/note';
import { patchNumber } from '../../../kit/instruments/lookup';
import { DiagnosticList } from '../../../kit/listing/diagnostic-list';
import type { BankChoice } from '../../../model/format';
import type { Instruments, Program, Sample, SoundingNote, Zone } from '../../../model/instruments';
import { LIMITS } from '../../../model/limits';
import { envelopeOf } from '../bank/envelope';
import { fileFault, sampleFault } from '../bank/faults';
import { itemCount, TABLE_START } from '../bank/offset-table';
import { Bank, type BankRegion, type KeyedRegion, SBNK_SLOT, TYPE } from '../bank/sbnk';
import { CLOCK_RATE, ONE_SHOT, SQUARE_WAVES, type Wave } from '../bank/wave';
import { linearLevel } from '../layout/driver-tables';
import { SAMPLES_PER_FRAME } from '../layout/timing';
import { HELD, type VoiceOwner } from './voice';
import { ALL_CHANNELS, VoicePool } from './voice-pool';

const FULL = 127;
/** With the driver's own speed and range, at a depth of 127. */
const VIBRATO = { hertz: 6, cents: 98 };
/** A generator holds each step flat. Written once a step, a player that interpolates would round its edges off. */
const SAMPLES_PER_STEP = { square: 16, noise: 4 };
/** Three periods of a square wave, of which the last two repeat. */
const SQUARE_STEPS = { all: 24, lead: 8 };

function generatedSample(wave: Wave): Sample {
  const duty = SQUARE_WAVES.indexOf(wave) + 1;
  const hold = duty > 0 ? SAMPLES_PER_STEP.square : SAMPLES_PER_STEP.noise;
  const length = hold * (duty > 0 ? SQUARE_STEPS.all : wave.length);
  const dutyName =
    duty === SQUARE_WAVES.length ? 'always low' : `${decimal((100 * duty) / SQUARE_WAVES.length)}%`;
  return {
    name: duty > 0 ? `square, ${dutyName}` : 'noise',
    source: 'generated',
    rate: (hold * CLOCK_RATE) / wave.timer,
    length,
    loopStart: duty > 0 ? hold * SQUARE_STEPS.lead : 0,
    encoding: 'made by the chip',
    size: 0,
    pcm: () => new Int16Array(length).map((_, at) => wave.samples()[Math.floor(at / hold)]),
  };
}

function sampleOf(bank: Bank, { sample: reference, wave: played }: BankRegion): Sample | undefined {
  if (!reference) return played && generatedSample(played);
  const wave = bank.waveOf(reference);
  if (!wave?.length) return undefined;
  return {
    name: `${bank.fileIn(reference.slot)?.name ?? ''} ${reference.index}`,
    source: 'recorded',
    // The driver never sets a shorter timer.
    rate: CLOCK_RATE / Math.max(16, wave.timer),
    length: wave.length,
    loopStart: wave.loopStart === ONE_SHOT ? undefined : wave.loopStart,
    encoding: wave.encoding,
    size: wave.stored.length,
    pcm: () => wave.samples(),
  };
}

function panGains(pan: number): [number, number] {
  const right = pan >= FULL ? 1 : pan / (FULL + 1);
  return [1 - right, right];
}

function play(bank: Bank, level: number, program: number, key: number, velocity: number): SoundingNote {
  const pool = new VoicePool({ instruments: bank, channelMask: ALL_CHANNELS, channelPriority: 0 });
  const atRest = { panOffset: 0, bend: 0, bendRange: 0, modTarget: 0, modDepth: 0, modRange: 0 };
  const track: VoiceOwner = { ...atRest, modSpeed: 0, modDelay: 0, index: 0, voices: [] };
  const voice = pool.play({ ...track, program, priority: 1 }, key, HELD);
  if (!voice) return SILENT_NOTE;
  voice.key = key;
  voice.velocity = velocity;
  voice.follow(track, level);
  pool.update();
  return noteOn(
    pool.mixer,
    () => voice.release(),
    () => {
      pool.handOver();
      pool.update();
      return SAMPLES_PER_FRAME;
    },
  );
}

export function instrumentsOf({ bank: files, settings }: BankChoice): Instruments {
  const bank = new Bank(files);
  const level = linearLevel(settings?.volume ?? FULL);
  const diagnostics = new DiagnosticList();
  const warn = (message: string | undefined, offset = 0): void => {
    if (message) diagnostics.add({ severity: 'warning', offset, size: 0, message });
  };
  for (const file of files) warn(fileFault(file));

  const samples = new Map<Wave | undefined, Sample | undefined>();
  const zoneOf = ({ lowestKey, highestKey, region }: KeyedRegion): Zone => {
    const [left, right] = panGains(region.pan).map((gain) => gain * 10 ** (level / 200));
    return {
      lowestKey,
      highestKey,
      sample: kept(samples, region.wave, () => sampleOf(bank, region)),
      rootKey: region.rootKey,
      tuning: 0,
      envelope: envelopeOf(region),
      pan: Math.min(FULL, region.pan),
      gains: [left, right],
    };
  };

  const programs: Program[] = [];
  const name = bank.fileIn(SBNK_SLOT)?.name ?? '';
  const faults = new Set<string | undefined>();
  for (let program = 0, zoneCount = 0; program < itemCount(bank.bytes); program++) {
    if (!bank.hasProgram(program)) continue;
    const regions = bank.regionsOf(program);
    const record = TABLE_START + 4 * program;
    zoneCount += Math.max(1, regions.length);
    if (zoneCount > LIMITS.zones) {
      warn(`Only the first ${LIMITS.zones} zones of ${name} are read, which is the limit.`, record);
      break;
    }
    if (regions.length === 0) warn(`Program ${program} of ${name} has no region that can be read.`, record);
    else
      programs.push({
        bank: 0,
        program,
        isDrumSet: bank.typeOf(program) === TYPE.drumSet,
        zones: regions.map(zoneOf),
      });
    for (const { region } of regions) {
      const fault = region.sample && sampleFault(bank, region.sample, program);
      if (!faults.has(fault)) warn(fault, region.offset);
      faults.add(fault);
    }
  }
  return {
    programs,
    diagnostics: diagnostics.sorted(),
    vibrato: VIBRATO,
    panGains,
    play: (patch, key, velocity) => play(bank, level, patchNumber(patch), key, velocity),
  };
}
