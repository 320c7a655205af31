import { toS8 } from '../../../base/bytes';
import type { Controller } from '../../../model/engine';
import type { Command } from '../../../model/listing';
import { envelopeAt } from '../bank/envelope';
import { FIRST_WAVE, isUnpitchedInstrument } from '../layout/games';
import { bendSemitones, fineBendSemitones, MUTE, scaleSemitones, volumeGain } from '../layout/laws';
import type { Overrides } from '../synth/orchestra';
import type { Machine } from './machine';

/** A setting that moves in a straight line during each note. */
export interface Ramp {
  readonly from: number;
  readonly to: number;
  readonly updates: number;
}

export const CENTRE = 64;
const FULL_WEIGHT = 128;
/** Times of the vibrato are in steps of this many updates. */
const VIBRATO_STEP = 16;
const BEND_RANGE = 12;
const steady = (value: number): Ramp => ({ from: value, to: value, updates: 0 });

/** What the commands that are not played here stand for, where their first operand is not 0. */
const UNEXPRESSED: Readonly<Partial<Record<string, string>>> = {
  reverb: 'reverb',
  ldfilter: 'filters',
  combfilter: 'filters',
  effects: 'stereo effects',
  font: 'changes of bank',
  fontinstr: 'changes of bank',
  env: 'envelopes',
  releaserate: 'release rates',
  sustain: 'release rates',
  gain: 'gain',
  vibfreq: 'the rate of vibrato',
};

/** The settings of a channel that shape its notes. */
export class ChannelSound {
  /** Undefined until one is chosen. */
  instrument: number | undefined;
  overrides: Overrides = {};
  transposition = 0;
  volume = 127;
  expression = 128;
  pan = CENTRE;
  panWeight = FULL_WEIGHT;
  /** Semitones. */
  bend = 0;
  reverb = 0;
  priority = 3;
  muteFlags = 0;
  sustain = 0;
  gain = 1;
  vibratoDepth = steady(0);
  vibratoRate = steady(64);
  /** Updates. */
  vibratoDelay = 0;
  /** Per cent. */
  velocityVariance = 0;
  variesGate = false;
  private toldPan = CENTRE;
  private hasBent = false;

  constructor(
    private readonly machine: Machine,
    private readonly track: number,
  ) {}

  /** The amplitude that the song's and the channel's volumes give. */
  get amplitude(): number {
    const { game, volume, volumeScale, isMuted, mutedVolume } = this.machine;
    const muting = isMuted && this.muteFlags & MUTE.softens ? mutedVolume : 1;
    const product = volume * volumeScale * muting * (this.volume / 127) * (this.expression / 128);
    return volumeGain(game, Math.max(0, product)) * this.gain;
  }

  panWith(layerPan: number): number {
    const pan = (this.pan * this.panWeight + layerPan * (FULL_WEIGHT - this.panWeight)) >> 7;
    return this.machine.game.isZelda ? pan & 0x7f : Math.max(0, Math.min(127, pan));
  }

  /** Events have one pan for a track, so it follows the newest note. */
  tellPan(layerPan = CENTRE): void {
    const pan = this.panWith(layerPan);
    if (pan !== this.toldPan) this.tell('pan', (this.toldPan = pan));
  }

  /** Takes the place of a channel's earlier settings, and tells of those that go back to their defaults. */
  replace(earlier: ChannelSound): void {
    if (earlier.volume !== this.volume) this.tell('volume', this.volume);
    if (earlier.expression !== this.expression) this.tell('expression', this.expression);
    if (earlier.toldPan !== this.toldPan) this.tell('pan', this.toldPan);
    if (earlier.bend !== 0) this.setBend(0);
    if (earlier.vibratoDepth.to !== 0) this.setVibratoDepth(this.vibratoDepth);
  }

  /** False if the command is not about sound. */
  apply({ opcode: { mnemonic }, values }: Command): boolean {
    const { machine } = this;
    const [value, second, third] = values;
    const lost = UNEXPRESSED[mnemonic];
    if (lost && value !== 0) machine.listener.unexpressed(lost);
    switch (mnemonic) {
      case 'instr':
      case 'fontinstr':
        this.setInstrument(mnemonic === 'instr' ? value : second);
        break;
      case 'vol':
        this.tell('volume', (this.volume = value));
        break;
      case 'volexp':
        this.tell('expression', (this.expression = value));
        break;
      case 'pan':
        this.pan = value;
        this.tell('pan', (this.toldPan = this.panWith(CENTRE)));
        break;
      case 'panweight':
        this.panWeight = value;
        this.tellPan();
        break;
      case 'transpose':
        this.transposition = value;
        break;
      case 'bend':
        this.setBend(bendSemitones(value));
        break;
      case 'bendfine':
        this.setBend(fineBendSemitones(value));
        break;
      case 'freqscale':
        this.setBend(scaleSemitones(value));
        break;
      case 'vibdepth':
        this.setVibratoDepth(steady(value));
        break;
      case 'vibdepthgrad':
        this.setVibratoDepth({ from: value, to: second, updates: VIBRATO_STEP * third });
        break;
      case 'vibfreq':
        this.vibratoRate = steady(value);
        break;
      case 'vibfreqgrad':
        this.vibratoRate = { from: value, to: second, updates: VIBRATO_STEP * third };
        break;
      case 'vibdelay':
        this.vibratoDelay = VIBRATO_STEP * value;
        break;
      case 'vibreset':
        this.resetEffects();
        break;
      case 'env':
        this.overrides = { ...this.overrides, envelope: envelopeAt(machine.memory, value) };
        break;
      case 'releaserate':
        this.overrides = { ...this.overrides, releaseRate: value };
        break;
      case 'sustain':
        this.sustain = value;
        break;
      case 'gain':
        this.gain = Math.max(1, value / 16);
        break;
      case 'reverb':
        this.reverb = value;
        break;
      case 'notepri':
      case 'setnotepriority':
        this.priority = value & 15 || this.priority;
        break;
      case 'mutebhv':
        this.muteFlags = value;
        break;
      case 'randvel':
        this.velocityVariance = value;
        break;
      case 'randgate':
        this.variesGate = value !== 0;
        break;
      case 'params':
        this.setSeveral(values);
        break;
      case 'ldparams':
        this.setSeveral(Array.from({ length: 8 }, (_, index) => machine.byteAt(value + index)));
        break;
      default:
        return false;
    }
    return true;
  }

  private tell(controller: Controller, value: number): void {
    this.machine.listener.control(this.track, controller, value);
  }

  private setInstrument(instrument: number): void {
    this.tell('program', (this.instrument = instrument));
    const bringsEnvelope = instrument < FIRST_WAVE && !isUnpitchedInstrument(this.machine.game, instrument);
    if (bringsEnvelope) this.overrides = {};
  }

  private setBend(semitones: number): void {
    if (!this.hasBent && semitones !== 0) this.tell('bendRange', BEND_RANGE);
    this.hasBent ||= semitones !== 0;
    this.tell('bend', (this.bend = semitones));
  }

  private setVibratoDepth(depth: Ramp): void {
    this.vibratoDepth = depth;
    if (!this.machine.listener.hearsVibrato) this.tell('modulation', depth.to);
  }

  private resetEffects(): void {
    this.setVibratoDepth(steady(0));
    this.setBend(0);
    this.vibratoRate = steady(0);
    this.sustain = this.velocityVariance = 0;
    this.gain = 1;
    this.variesGate = false;
  }

  private setSeveral([
    muteFlags,
    ,
    priority,
    transposition,
    pan,
    panWeight,
    reverb,
  ]: readonly number[]): void {
    this.muteFlags = muteFlags;
    this.priority = priority & 15 || this.priority;
    this.transposition = toS8(transposition);
    this.pan = pan;
    this.panWeight = panWeight;
    this.reverb = reverb;
    this.tellPan();
  }
}
