import { toS8 } from '../../../base/bytes';
import { clamp, signed } from '../../../base/numbers';
import type { TrackState } from '../../../model/engine';
import type { Command } from '../../../model/listing';
import { envelopeAt } from '../bank/envelope';
import {
  DRUM_KIT,
  EFFECTS,
  FIRST_WAVE,
  isUnpitchedInstrument,
  PITCH_TO_KEY,
  SAMPLE_RATE,
  updateSeconds,
} from '../layout/games';
import {
  ENVELOPE_RATE,
  fineBendSemitones,
  gateTicks,
  MUTE,
  SHORT_GATES,
  SHORT_VELOCITIES,
} from '../layout/laws';
import { bankLabel } from '../layout/sounds';
import { CHANNELS_INSTRUMENT, TIME_IS_SHARE } from '../opcodes/layer';
import { type Overrides, stepOf } from '../synth/orchestra';
import type { Channel } from './channel';
import { CENTRE } from './channel-sound';
import { type Glide, HeldNote, type NoteStart } from './held-note';
import type { Machine } from './machine';
import { Script } from './script';

const HIGHEST_PITCH = 127;
const FIRST_GATE = 128;
const GLIDE = { nextFrom: 1, nextTo: 2, allTo: 4, chained: 5 };

interface Portamento {
  readonly mode: number;
  readonly isShare: boolean;
  readonly time: number;
  pitch: number;
}

/** The settings that starting a layer resets. */
class LayerSettings {
  gate = FIRST_GATE;
  /** A byte. */
  transposition = 0;
  pan = CENTRE;
  takesDrumPan = true;
  detune = 0;
  isLegato = false;
  instrument: number | undefined;
  overrides: Overrides | undefined;
  portamento: Portamento | undefined;
}

/** What a layer finds in its memory from that memory's last use. */
export interface Leftovers {
  lastDelay: number;
  defaultDelay: number;
  velocity: number;
}

/** A script that plays one note at a time. */
export class Layer extends Script {
  readonly track: number;
  readonly name: string;
  protected readonly level = 'layer';
  note: HeldNote | undefined;
  private settings = new LayerSettings();
  /** The wait at which the note is released. */
  private releaseAt = 0;

  constructor(
    machine: Machine,
    private readonly channel: Channel,
    number: number,
    readonly memory: Leftovers,
  ) {
    super(machine);
    this.track = channel.track;
    this.name = `Channel ${channel.track}, layer ${number}`;
  }

  start(offset: number): void {
    this.release();
    this.startAt(offset);
    this.settings = new LayerSettings();
    if (!this.machine.game.isZelda) this.memory.velocity = 0;
  }

  end(): void {
    this.release();
    this.isRunning = false;
  }

  runTick(): void {
    if (!this.isRunning) return;
    if (this.wait > 1) {
      if (--this.wait <= this.releaseAt) this.release();
      return;
    }
    this.finishWait();
    this.takeTurn();
  }

  fields(): TrackState['fields'] {
    const { settings, memory } = this;
    return [
      ['transpose', signed(toS8(settings.transposition))],
      ['velocity', String(memory.velocity)],
      ['gate', String(settings.gate)],
      ['last delay', String(memory.lastDelay)],
      ['pan', String(settings.pan)],
      ['legato', settings.isLegato ? 'on' : 'off'],
    ];
  }

  protected override readsLargeNotes(): boolean {
    return this.channel.hasLargeNotes;
  }

  protected override waitFor(ticks: number): boolean {
    if (ticks > 0) this.end();
    return ticks === 0;
  }

  protected perform(command: Command): boolean {
    const { machine, settings, memory } = this;
    const { opcode, values } = command;
    if (opcode.kind === 'note') return this.performNote(command);
    const [value, second, third] = values;
    switch (opcode.mnemonic) {
      case 'ldelay':
      case 'lldelay':
        return this.rest(value);
      case 'transpose':
        settings.transposition = value & 0xff;
        break;
      case 'instr':
        this.setInstrument(value);
        break;
      case 'shortvel':
        memory.velocity = value;
        break;
      case 'ldshortvel':
        memory.velocity =
          machine.velocityTable === undefined
            ? SHORT_VELOCITIES[value]
            : machine.byteAt(machine.velocityTable + value);
        break;
      case 'shortgate':
        settings.gate = value;
        break;
      case 'ldshortgate':
        settings.gate =
          machine.gateTable === undefined ? SHORT_GATES[value] : machine.byteAt(machine.gateTable + value);
        break;
      case 'shortdelay':
        memory.defaultDelay = value;
        break;
      case 'legato':
      case 'nolegato':
        settings.isLegato = opcode.mnemonic === 'legato';
        this.release();
        break;
      case 'portamento': {
        const pitch = this.transposed(second);
        const [mode, isShare] = [value % TIME_IS_SHARE, value >= TIME_IS_SHARE];
        settings.portamento = { mode, isShare, time: third, pitch: pitch > HIGHEST_PITCH ? 0 : pitch };
        break;
      }
      case 'noportamento':
        settings.portamento = undefined;
        break;
      case 'notepan':
        settings.pan = value;
        break;
      case 'nodrumpan':
        settings.takesDrumPan = false;
        break;
      case 'bendfine':
        settings.detune = fineBendSemitones(value);
        break;
      case 'env':
        machine.listener.unexpressed('envelopes');
        settings.overrides =
          second === 0 ? undefined : { envelope: envelopeAt(machine.memory, value), releaseRate: second };
        break;
      case 'releaserate':
        settings.overrides =
          value === 0
            ? undefined
            : { ...(settings.overrides ?? this.channel.sound.overrides), releaseRate: value };
        break;
      default:
        return this.performCommon(command);
    }
    return true;
  }

  private release(): void {
    this.note?.release();
    this.note = undefined;
  }

  private finishWait(): void {
    const { settings } = this;
    if (!settings.isLegato) this.release();
    if (settings.portamento && settings.portamento.mode <= GLIDE.nextTo) settings.portamento = undefined;
  }

  private rest(ticks: number): boolean {
    this.release();
    this.wait = ticks;
    if (ticks > 0 || this.machine.game.id !== 'mm') return false;
    this.finishWait();
    return true;
  }

  private setInstrument(instrument: number): void {
    const { game } = this.machine;
    if (!game.isZelda && instrument >= DRUM_KIT) return;
    const isChannels = instrument === CHANNELS_INSTRUMENT;
    this.settings.instrument = isChannels ? undefined : instrument;
    // An instrument of the bank brings its own envelope, which then wins over the channel's.
    if (instrument < FIRST_WAVE || isChannels) this.settings.overrides = isChannels ? undefined : {};
  }

  private get instrument(): number | undefined {
    const [own, channels] = [this.settings.instrument, this.channel.sound.instrument];
    const countsOwn = this.machine.game.isZelda || (channels !== undefined && channels !== DRUM_KIT);
    return (countsOwn ? own : undefined) ?? channels;
  }

  private transposed(pitch: number): number {
    return (
      (pitch + this.settings.transposition + this.channel.sound.transposition + this.machine.transposition) &
      0xff
    );
  }

  private pitchOn(instrument: number, stored: number): number {
    const { transposition } = this.settings;
    if (instrument === DRUM_KIT) return (stored + transposition + this.channel.sound.transposition) & 0xff;
    return instrument === EFFECTS && this.machine.game.isZelda
      ? stored + 64 * transposition
      : this.transposed(stored);
  }

  /** Takes in what the note's form stores, and gives its delay. */
  private readNote({ opcode: { mnemonic }, values }: Command): number {
    const { memory, settings } = this;
    if (mnemonic === 'shortdv') return memory.defaultDelay;
    const hasDelay = mnemonic !== 'notevg' && mnemonic !== 'shortvg';
    if (hasDelay) memory.lastDelay = values[1];
    if (this.channel.hasLargeNotes) {
      const velocityAt = hasDelay ? 2 : 1;
      memory.velocity = this.machine.game.isZelda ? Math.min(127, values[velocityAt]) : values[velocityAt];
      settings.gate = values.at(velocityAt + 1) ?? 0;
    }
    return memory.lastDelay;
  }

  private performNote(command: Command): boolean {
    const { machine, channel, instrument } = this;
    const delay = this.readNote(command);
    const silencing = machine.game.isZelda ? MUTE.silences | MUTE.alsoSilences : MUTE.silences;
    if (channel.isSilenced || (machine.isMuted && channel.sound.muteFlags & silencing))
      return this.rest(delay);
    this.wait = delay;
    if (instrument === undefined) return this.staySilent('instrument', 'its channel has had no "instr" yet');
    const pitch = this.pitchOn(instrument, command.values[0]);
    if (pitch > HIGHEST_PITCH && !isUnpitchedInstrument(machine.game, instrument)) {
      return this.staySilent('pitch', 'its transposition takes it outside the pitches 0 to 127');
    }
    this.releaseAt = this.variedGate(gateTicks(delay, this.settings.gate), delay);
    this.sound(instrument, pitch, delay);
    return false;
  }

  /** Only a channel's first note of each kind is reported, since those that follow are mostly alike. */
  private reportSilence(kind: string, why: string): void {
    if (this.channel.isFirst(kind)) this.report('warning', `This note is silent: ${why}.`);
  }

  private staySilent(kind: string, why: string): false {
    this.reportSilence(kind, why);
    this.release();
    return false;
  }

  /** From -1 to 1 of the channel's variance. */
  private variation(): number {
    const { machine } = this;
    const { velocityVariance } = this.channel.sound;
    return velocityVariance === 0
      ? 0
      : ((machine.random(2) ? -1 : 1) * machine.random(velocityVariance)) / 100;
  }

  private variedGate(ticks: number, delay: number): number {
    return this.channel.sound.variesGate
      ? clamp(ticks + Math.trunc(ticks * this.variation()), 0, delay)
      : ticks;
  }

  private glideTo(pitch: number, delay: number): Glide | undefined {
    const { portamento } = this.settings;
    if (!portamento || portamento.mode < GLIDE.nextFrom || portamento.mode > GLIDE.chained) return undefined;
    const { machine } = this;
    const { mode, isShare, time } = portamento;
    const other = portamento.pitch - pitch;
    if (mode === GLIDE.chained) portamento.pitch = pitch;
    const updates = isShare
      ? (time / 256) * delay * machine.updatesPerTick
      : time / ENVELOPE_RATE / updateSeconds(machine.game);
    return mode === GLIDE.nextTo || mode === GLIDE.allTo
      ? { from: 0, to: other, updates }
      : { from: other, to: 0, updates };
  }

  private sound(instrument: number, pitch: number, delay: number): void {
    const { machine, channel, settings, track } = this;
    const { game, listener, orchestra, mixer } = machine;
    const isPitched = !isUnpitchedInstrument(game, instrument);
    const own = instrument < FIRST_WAVE ? orchestra.bank?.soundOf(instrument, pitch) : undefined;
    if (own?.pan !== undefined && settings.takesDrumPan) settings.pan = own.pan;
    if (delay === 0 && own?.sample) {
      const seconds = own.sample.length / SAMPLE_RATE / stepOf(game, own, instrument, pitch);
      this.wait = (Math.floor(seconds / machine.secondsPerTick) + 1) & 0xffff;
    }
    if (!orchestra.has(instrument, pitch)) {
      const bank = orchestra.bank?.name ?? bankLabel(orchestra.sounds.bank);
      const what = isPitched
        ? `instrument ${instrument}`
        : `${instrument === DRUM_KIT ? 'drum' : 'effect'} ${pitch}`;
      this.reportSilence(String(instrument), `there is no ${what} in ${bank}`);
    }

    const source = own ?? (isPitched ? instrument : `${instrument} ${pitch}`);
    if (this.note?.source !== source) this.release();
    const held = this.note;
    if (held) listener.noteOff(held.handle);
    const varies = channel.sound.velocityVariance > 0;
    const velocity = varies
      ? Math.min(127, Math.round(this.memory.velocity * Math.sqrt(Math.max(0, 1 + this.variation()))))
      : this.memory.velocity;
    channel.sound.tellPan(settings.pan);
    const handle = listener.noteOn(track, pitch + PITCH_TO_KEY, velocity, {
      length: this.wait - this.releaseAt,
      tied: held !== undefined && held.handle === channel.lastNote,
      sound: orchestra.generalMidi(instrument, pitch),
    });
    channel.lastNote = handle;
    const glide = isPitched ? this.glideTo(pitch, delay) : undefined;
    machine.followsNotes ||= glide !== undefined || settings.detune !== 0;
    const start: NoteStart = {
      handle,
      pitch,
      gain: (velocity / 127) ** 2,
      pan: settings.pan,
      detune: settings.detune,
      glide,
    };
    if (held) {
      held.continueAs(start);
      return;
    }
    const overrides =
      instrument === DRUM_KIT && own?.shape?.releaseRate !== 0
        ? {}
        : (settings.overrides ?? channel.sound.overrides);
    const timbre = mixer && orchestra.timbreOf(track, instrument, pitch, overrides);
    this.note = new HeldNote(
      machine,
      channel.sound,
      start,
      source,
      timbre && mixer.start(timbre, track, channel.sound.priority),
    );
  }
}
