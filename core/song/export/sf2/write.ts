// Import this only as `await import('…/sf2/write')`: the library is large, and starts WebAssembly when it loads.
import {
  BasicInstrument,
  BasicPreset,
  BasicSoundBank,
  type BasicZone,
  EmptySample,
  GeneratorTypes,
  Modulator,
  ModulatorSource,
  SpessaLog,
} from 'spessasynth_core';
import { kept } from '../../../base/cache';
import { clamp } from '../../../base/numbers';
import { MIDI_MAX, midiPatch } from '../../../kit/dsp/midi-units';
import { InputError } from '../../../model/diagnostic';
import type { Instruments, Patch, Program, Sample, Vibrato, Zone } from '../../../model/instruments';
import { programTitle } from '../../instruments/words';
import { envelopeGenerators, layersOf, splitByEnvelope, timecents } from './envelope';
import { bankModulations, type Modulation, panFor, velocityBands, WITHOUT_MIDI_CURVES } from './modulators';

/** SF2 counts generators and modulators in 16 bits. */
const MOST_RECORDS = 0xffff;
const MOST_SAMPLE_FRAMES = 128 * 1024 * 1024;
/** Players read this far past a loop's end to interpolate, and some want as much before its start. */
const LOOP_MARGIN = 8;
const SHORTEST_LOOP = 32;
/** Players copy the first hardware, which applied only 0.4 of a stated attenuation. */
const ATTENUATION_PER_DB = 25;
const MOST_ATTENUATION = 1440;
/** Hz at 0 cents. */
const LOWEST_C = 8.176;
const NAME_LENGTH = 19;

export interface SoundFontPlan {
  readonly name: string;
  readonly instruments: Instruments;
  /** Added to a zone's keys to give MIDI's. */
  readonly keyOffset: number;
  /** What the drum channel plays, by program number. */
  readonly kits: ReadonlyMap<number, Program>;
  /** Programs that a song picks and the bank lacks. Without a silent preset, a player would pick another. */
  readonly silent: readonly Patch[];
}

type Generators = Partial<Record<keyof typeof GeneratorTypes, number>>;

const plainName = (name: string): string => name.replace(/[^ -~]/g, '_');

function setGenerators(zone: BasicZone, generators: Generators): void {
  for (const [name, value] of Object.entries(generators))
    zone.setGenerator(GeneratorTypes[name as keyof Generators], Math.round(value));
}

function addModulators(zone: BasicZone, modulations: readonly Modulation[]): void {
  for (const { source, scale = 0, target, amount } of modulations) {
    const [first, second] = [source, scale].map((bits) => ModulatorSource.fromSourceEnum(bits));
    zone.addModulators(
      new Modulator(first, second, GeneratorTypes[target], clamp(Math.round(amount), -32768, 32767)),
    );
  }
}

function vibratoGenerators({ hertz, delay = 0 }: Vibrato): Generators {
  return { freqVibLFO: 1200 * Math.log2(hertz / LOWEST_C), delayVibLFO: timecents(delay) };
}

/** A short or early loop is repeated until it has the margins that players need. */
function librarySample(sample: Sample, rootKey: number): EmptySample {
  const { length, loopStart = length } = sample;
  const pcm = sample.pcm();
  const period = length - loopStart;
  const turnsFor = (samples: number): number => period && period * Math.ceil(samples / period);
  const start = period && Math.max(loopStart, LOOP_MARGIN);
  const end = start + turnsFor(SHORTEST_LOOP);
  const data = new Float32Array(period ? end + LOOP_MARGIN : Math.max(length, SHORTEST_LOOP));
  for (let at = 0; at < data.length; at++)
    data[at] = at < length ? pcm[at] / 32768 : period && data[at - period];
  const made = new EmptySample();
  made.setAudioData(data, Math.round(sample.rate));
  const name = plainName(sample.name).slice(-NAME_LENGTH);
  return Object.assign(made, {
    name,
    originalKey: rootKey,
    loopStart: start,
    loopEnd: end || data.length - 1,
  });
}

class Writer {
  readonly bank = new BasicSoundBank();
  private readonly samples = new Map<Sample, EmptySample>();
  private readonly made = new Map<Program, BasicInstrument>();
  /** The power that is written with no attenuation. */
  private readonly loudest: number;

  /** Without `isDetailed`, a zone is never split to follow its envelope more closely. */
  constructor(
    private readonly plan: SoundFontPlan,
    private readonly isDetailed: boolean,
  ) {
    const { programs, panGains = () => [1, 0] } = plan.instruments;
    const powers = programs.flatMap(({ zones }) => zones.map(({ gains }) => Math.hypot(...gains)));
    const roomToPan = Math.max(1, Math.hypot(...panGains(0)) / Math.hypot(...panGains(64)));
    this.loudest = Math.min(roomToPan * powers.reduce((a, b) => Math.max(a, b), 0), Math.SQRT2);
    for (const program of programs) this.addPreset(midiPatch(program.bank, program.program), program);
    for (const program of programs) if (program.alias) this.addPreset(program.alias, program);
    for (const { bank, program } of plan.silent) this.addPreset(midiPatch(bank, program));
    for (const [number, kit] of plan.kits)
      this.addPreset({ bank: 0, program: number }, kit).isGMGSDrum = true;
  }

  get fits(): boolean {
    const zones = this.bank.instruments.flatMap(({ globalZone, zones: own }) => [globalZone, ...own]);
    const count = (sizeOf: (zone: BasicZone) => number): number =>
      zones.reduce((sum, zone) => sum + sizeOf(zone), 0);
    // Each zone's key range, velocity range and sample are generators too.
    const most = Math.max(
      count(({ generators }) => generators.length + 3),
      count(({ modulators }) => modulators.length),
    );
    return most < MOST_RECORDS;
  }

  private addPreset(patch: Patch, program?: Program): BasicPreset {
    const preset = new BasicPreset(this.bank);
    Object.assign(preset, { name: 'Silent', program: patch.program, bankMSB: patch.bank });
    if (program) {
      const instrument = kept(this.made, program, () => this.addInstrument(program));
      preset.name = instrument.name;
      preset.createZone(instrument);
    }
    this.bank.addPresets(preset);
    return preset;
  }

  private addInstrument(program: Program): BasicInstrument {
    const { instruments } = this.plan;
    const instrument = new BasicInstrument();
    instrument.name = plainName(program.name ?? programTitle(program)).slice(0, NAME_LENGTH);
    if (instruments.vibrato) setGenerators(instrument.globalZone, vibratoGenerators(instruments.vibrato));
    addModulators(instrument.globalZone, bankModulations(instruments));
    if (program.zones.some((zone) => zone.attenuation))
      addModulators(instrument.globalZone, WITHOUT_MIDI_CURVES);
    for (const zone of program.zones) this.addZone(instrument, zone);
    this.bank.addInstruments(instrument);
    return instrument;
  }

  private addZone(instrument: BasicInstrument, zone: Zone): void {
    const { sample, gains, vibrato } = zone;
    if (!sample || Math.hypot(...gains) === 0) return;
    const { keyOffset } = this.plan;
    const rootKey = clamp(zone.rootKey + keyOffset, 0, MIDI_MAX);
    const semitones = zone.hasFixedPitch ? 0 : rootKey - zone.rootKey - keyOffset;
    const cents = 100 * semitones + zone.tuning + 1200 * Math.log2(sample.rate / Math.round(sample.rate));
    const written = kept(this.samples, sample, () => librarySample(sample, rootKey));
    if (written.useCount === 0) this.bank.addSamples(written);
    const bands = velocityBands(zone);
    for (const { lowestKey, highestKey, envelope } of this.isDetailed ? splitByEnvelope(zone) : [zone]) {
      const [min, max] = [Math.max(0, lowestKey + keyOffset), Math.min(MIDI_MAX, highestKey + keyOffset)];
      for (const layer of min <= max ? layersOf(envelope, this.isDetailed) : []) {
        const decibels = 20 * Math.log10(this.loudest / (layer.gain * Math.hypot(...gains)));
        for (const { velocities, modulations } of bands) {
          const made = instrument.createZone(written);
          made.keyRange = { min, max };
          if (velocities) made.velRange = { min: velocities[0], max: velocities[1] };
          made.fineTuning = Math.round(cents);
          setGenerators(made, {
            overridingRootKey: rootKey,
            sampleModes: Number(sample.loopStart !== undefined),
            initialAttenuation: Math.min(MOST_ATTENUATION, ATTENUATION_PER_DB * decibels),
            pan: panFor(gains),
            ...envelopeGenerators(layer.envelope),
            ...(vibrato && { ...vibratoGenerators(vibrato), vibLfoToPitch: vibrato.cents }),
            ...(zone.hasFixedPitch && { scaleTuning: 0 }),
          });
          addModulators(made, modulations);
        }
      }
    }
  }
}

function checkSize({ programs }: Instruments): void {
  const samples = new Set(programs.flatMap(({ zones }) => zones.map(({ sample }) => sample)));
  const frames = [...samples].reduce((sum, sample) => sum + (sample?.length ?? 0), 0);
  if (frames === 0) throw new InputError('The bank has no samples that can be read.');
  if (frames > MOST_SAMPLE_FRAMES)
    throw new InputError(
      `The bank's samples are longer than the limit of ${MOST_SAMPLE_FRAMES} frames in all.`,
    );
}

/** Throws InputError if the bank has no sound, or more than a SoundFont can hold. */
export function writeSoundFont(plan: SoundFontPlan): { bytes: Uint8Array; isDetailed: boolean } {
  checkSize(plan.instruments);
  SpessaLog.setLogLevel(false, false, false);
  for (const isDetailed of [true, false]) {
    const { bank, fits } = new Writer(plan, isDetailed);
    if (!fits) continue;
    // With a fixed date, the same bank always gives the same bytes.
    Object.assign(bank.soundBankInfo, {
      name: plainName(plan.name).slice(0, 255),
      creationDate: new Date(0),
    });
    bank.flush();
    return { bytes: new Uint8Array(bank.writeSF2({ software: 'Bytescore' })), isDetailed };
  }
  throw new InputError('The bank has more zones than a SoundFont can hold.');
}
