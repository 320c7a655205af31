import { plural } from '../../../base/numbers';
import type { Listener } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import type { BankFile } from '../../../model/song';
import { patchBankOf, toneBankFor } from '../bank/bank-numbers';
import {
  CC,
  CONTROL_CHANGE,
  isSwitchedOn,
  returnLevelOf,
  toneBankNumber,
  unexpressedController,
} from '../opcodes/controllers';
import { type EventReader, NOWHERE } from '../opcodes/event-reader';
import { BEND, BEND_CENTRE, NOTE, PROGRAM } from '../opcodes/events';
import { SOUNDING_CHANNELS } from '../opcodes/operands';
import type { ToneSynth } from '../synth';
import { Channel, FULL_VOLUME } from '../synth/channel';
import { chipPan } from '../synth/loudness';

const DRIVER_GATES = 32;
const TOO_MANY_GATES = `More than ${DRIVER_GATES} notes are held at once, which is more than Sega's driver can time.`;
/** Beyond this many, a new note ends the one that would end first. */
const MOST_GATES = 256;
const CENTRE_PAN = 64;

interface Gate {
  readonly endTick: number;
  readonly channel: Channel;
  readonly key: number;
  /** The listener's, until the note is released. */
  handle: number | undefined;
}

/** The program and the returns belong to no channel. A channel's number only says which return it sets. */
function steerEffects(synth: ToneSynth, { index, bank }: Channel, controller: number, value: number): void {
  const { effects } = synth;
  const isOld = synth.hasOldDriver(bank);
  if (controller === CC.effect) effects.load(value, isOld);
  else if (controller === CC.mixer) effects.setMixer(bank?.mixerAt(value));
  else if (controller === CC.returnLevel) effects.setReturnLevel(index, returnLevelOf(value));
  else if (controller === CC.returnPan || (controller === CC.laterReturnPan && !isOld))
    effects.setReturnPan(index, chipPan(value));
}

/** Carries out channel events: keeps the channels and the gates, and tells the listener and the synth. */
export class Performer {
  readonly channels = Array.from({ length: LIMITS.tracks }, (_, index) => new Channel(index));
  /** The last to run out comes first. */
  private readonly gates: Gate[] = [];
  private readonly warned = new Set<string>();
  private offset = 0;

  constructor(
    private readonly banks: readonly BankFile[],
    private readonly listener: Listener,
    private readonly synth: ToneSynth | undefined,
  ) {}

  /** When the next gate runs out, or Infinity. */
  get nextRelease(): number {
    return this.gates.at(-1)?.endTick ?? Infinity;
  }

  perform({ opcode, offset, channel: index, first, second, tick, gate }: EventReader): void {
    const channel = this.channels[index];
    // A MIDI channel would start at 100.
    if (channel.command === NOWHERE) this.listener.control(index, 'volume', FULL_VOLUME);
    channel.command = this.offset = offset;
    if (opcode === NOTE && second === 0) this.release(channel, first);
    else if (opcode === NOTE) this.startNote(channel, first, second, tick, gate);
    else if (opcode === CONTROL_CHANGE) this.control(channel, first, second & 0x7f);
    else if (opcode === PROGRAM) this.changeProgram(channel, first);
    else if (opcode === BEND) {
      channel.bend = first;
      this.listener.control(index, 'bend', channel.bendSemitones);
      this.synth?.onChannel(channel, (slot) => slot.followBend());
    }
  }

  releaseDue(tick: number): void {
    while (this.nextRelease <= tick) {
      const { channel, key } = this.gates[this.gates.length - 1];
      this.release(channel, key);
      this.gates.pop();
    }
  }

  /** Releases every note, whatever holds it. */
  stop(): void {
    this.releaseDue(Number.MAX_VALUE);
    for (const channel of this.channels) if (channel.damper) this.control(channel, CC.damper, 0);
  }

  private warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.listener.problem({ severity: 'warning', offset: this.offset, size: 1, message });
  }

  private startNote(channel: Channel, key: number, velocity: number, tick: number, length: number): void {
    if (channel.bankNumber === undefined && channel.index < SOUNDING_CHANNELS) {
      this.warn(
        `Channel ${channel.index} has chosen no tone bank (CC32), so Sega's driver does not sound its notes.`,
      );
    }
    if (this.gates.length >= DRIVER_GATES) this.warn(TOO_MANY_GATES);
    if (this.gates.length >= MOST_GATES) this.releaseDue(this.nextRelease);
    const handle = this.listener.noteOn(channel.index, key, velocity, { length });
    if (channel.index < SOUNDING_CHANNELS) this.synth?.noteOn(channel, key, velocity);
    const endTick = tick + length;
    const place = this.gates.findLastIndex((other) => other.endTick > endTick) + 1;
    this.gates.splice(place, 0, { endTick, channel, key, handle });
  }

  /** The driver finds notes by channel and key, so this ends all that overlap. Their gates still run. */
  private release(channel: Channel, key: number): void {
    for (const gate of this.gates) if (gate.channel === channel && gate.key === key) this.endNote(gate);
    this.synth?.noteOff(channel, key);
  }

  private endNote(gate: Gate): void {
    if (gate.handle !== undefined) this.listener.noteOff(gate.handle);
    gate.handle = undefined;
  }

  private changeProgram(channel: Channel, program: number): void {
    const { listener } = this;
    const { index, bank, bendRange } = channel;
    if (bank && program >= bank.voices.length) {
      this.warn(
        `Program ${program} is ignored: the tone bank has only ${plural(bank.voices.length, 'voice')}.`,
      );
      return;
    }
    channel.program = program;
    listener.control(index, 'program', program);
    if (channel.bend !== BEND_CENTRE) listener.control(index, 'bend', 0);
    if (channel.bendRange !== bendRange) listener.control(index, 'bendRange', channel.bendRange);
    if (channel.pan !== undefined) listener.control(index, 'pan', CENTRE_PAN);
    channel.bend = BEND_CENTRE;
    channel.pan = undefined;
  }

  private changeBank(channel: Channel, number: number): void {
    const { bendRange } = channel;
    channel.bankNumber = number;
    channel.bank = toneBankFor(this.banks, number);
    if (this.banks.length > 1) this.listener.control(channel.index, 'bank', patchBankOf(this.banks, number));
    if (channel.bendRange !== bendRange) this.listener.control(channel.index, 'bendRange', channel.bendRange);
    if (!channel.bank && this.banks.length > 0) {
      this.warn(
        `Tone bank ${number} is not among the song's banks, so the channels that choose it are silent.`,
      );
    }
  }

  private control(channel: Channel, number: number, value: number): void {
    const { listener, synth } = this;
    const lost = unexpressedController(number);
    if (lost !== undefined) listener.unexpressed(lost);
    switch (number) {
      case CC.bank:
        this.changeBank(channel, toneBankNumber(value));
        break;
      case CC.volume:
      case CC.expression:
      case CC.breath: {
        const which = number === CC.volume ? 'volume' : 'expression';
        channel.setVolume(which, value);
        listener.control(channel.index, which, value);
        synth?.onChannel(channel, (slot) => slot.followVolume());
        break;
      }
      case CC.pan:
        channel.pan = value;
        listener.control(channel.index, 'pan', value);
        synth?.onChannel(channel, (slot) => slot.followPan());
        break;
      case CC.modWheel:
        channel.modWheel = isSwitchedOn(value);
        listener.control(channel.index, 'modulation', value);
        synth?.onChannel(channel, (slot) => slot.switchLfo(channel.modWheel));
        break;
      case CC.damper:
        channel.damper = isSwitchedOn(value);
        listener.control(channel.index, 'damper', Number(channel.damper));
        synth?.onChannel(channel, (slot) => {
          if (slot.isSustained && !channel.damper) slot.release();
        });
        break;
      case CC.releaseAll:
        for (const gate of this.gates) this.endNote(gate);
        synth?.releaseAll();
        break;
      default:
        if (synth) steerEffects(synth, channel, number, value);
    }
  }
}
