import { clamp, decimal, signed } from '../../../base/numbers';
import { hasTrack, type TrackState } from '../../../model/engine';
import type { Command } from '../../../model/listing';
import { WHOLE_SONG } from '../../../model/trace';
import { targetOf } from '../decode/places';
import { TICKS_PER_QUARTER } from '../layout/games';
import type { Channel } from './channel';
import type { LoopFinder } from './loop-finder';
import type { Machine } from './machine';
import { Script } from './script';

const FADE = { glides: 0, fadesIn: 1, fadesOut: 2 };
const THIS_PLAYER = 0xff;
/** A table's entry is not called with this many calls and loops open. */
const DEEPEST_TABLE_CALL = 3;

/** The script at the start of the file, which keeps the tempo and starts the channels. */
export class Sequence extends Script {
  readonly track = -1;
  readonly name = WHOLE_SONG;
  protected readonly level = 'sequence';
  private fadeMode = FADE.glides;
  /** The updates that a change of volume takes. */
  private fadeLength = 0;
  private fadeLeft = 0;
  private fadeSlope = 0;

  constructor(
    machine: Machine,
    private readonly channels: readonly Channel[],
    private readonly loopFinder: LoopFinder | undefined,
  ) {
    super(machine);
    this.isRunning = true;
  }

  end(): void {
    for (const channel of this.channels) channel.end();
    this.isRunning = false;
  }

  runTick(): void {
    if (!this.machine.game.isZelda) this.q = 0;
    if (this.wait > 1) this.wait--;
    else this.takeTurn();
  }

  fields(): TrackState['fields'] {
    const { rate, rateOffset, volume, transposition } = this.machine;
    return [
      ['Q', String(this.q)],
      ['tempo', decimal((rate + rateOffset) / TICKS_PER_QUARTER)],
      ['volume', String(Math.round(127 * volume))],
      ['transpose', signed(transposition)],
    ];
  }

  /** Once an update. */
  moveFade(): void {
    if (this.fadeLeft <= 0) return;
    this.machine.volume = clamp(this.machine.volume + this.fadeSlope, 0, 1);
    if (--this.fadeLeft === 0 && this.fadeMode === FADE.fadesOut) this.end();
  }

  protected override setQ(value: number): void {
    if (this.machine.game.isZelda) super.setQ(value);
    else this.q = value | 0;
  }

  protected perform(command: Command): boolean {
    this.loopFinder?.visit(this, command);
    const { machine, channels } = this;
    const { isZelda } = machine.game;
    const [value] = command.values;
    switch (command.opcode.mnemonic) {
      case 'initchan':
        for (const channel of this.channelsIn(value)) channel.prepare();
        break;
      case 'freechan':
        for (const channel of isZelda ? [] : this.channelsIn(value)) {
          channel.end();
          channel.exists = false;
        }
        break;
      case 'ldchan':
      case 'rldchan':
        if (!channels[value].exists)
          this.report('warning', `Channel ${value} does not start, since no "initchan" has prepared it.`);
        channels[value].start(targetOf(command));
        break;
      case 'stopchan':
        channels[value].end();
        break;
      case 'testchan':
        if (channels[value].exists)
          this.q = Number(isZelda ? !channels[value].isRunning : channels[value].hasEnded);
        break;
      case 'ldio':
        this.q = this.readPort(value);
        if (isZelda && value < 2) machine.ports[value] = -1;
        break;
      case 'subio':
        this.setQ(this.q - this.readPort(value));
        break;
      case 'stio':
        this.writePort(value, this.q);
        break;
      case 'dyncall':
        return !this.picksEntry() || this.depth === DEEPEST_TABLE_CALL || this.call(this.entryOf(value));
      case 'unk_c2':
        return !this.picksEntry() || this.jump(this.entryOf(value));
      case 'mutechan':
        if (this.picksEntry())
          for (const channel of channels) channel.isSilenced = hasTrack(this.entryOf(value), channel.track);
        break;
      case 'runseq':
      case 'stop':
        if (command.values.length === 0 || value === THIS_PLAYER) this.end();
        return this.isRunning;
      default:
        return this.applySetting(command) || this.performCommon(command);
    }
    return true;
  }

  /** False if the command sets nothing of the song's sound. */
  private applySetting({ opcode, values: [value, second] }: Command): boolean {
    const { machine } = this;
    const rate = value * TICKS_PER_QUARTER;
    switch (opcode.mnemonic) {
      case 'tempo':
      case 'addtempo':
        machine.rate = clamp(
          rate + (opcode.mnemonic === 'tempo' ? 0 : machine.rate),
          1,
          machine.game.tickThreshold,
        );
        break;
      case 'tempochg':
        machine.rateOffset = rate;
        break;
      case 'transpose':
        machine.transposition = value;
        break;
      case 'rtranspose':
        machine.transposition += value;
        break;
      case 'vol':
        this.setVolume(value / 127);
        break;
      case 'changevol':
        machine.volume += value / 127;
        break;
      case 'volscale':
        machine.volumeScale = value / 127;
        break;
      case 'volmode':
        this.setFade(value, second);
        break;
      case 'mutescale':
        machine.mutedVolume = value / 127;
        break;
      case 'mutebhv':
        machine.muteFlags = value;
        break;
      case 'mute':
        machine.isMuted = true;
        break;
      case 'ldshortvelarr':
        machine.velocityTable = value;
        break;
      case 'ldshortgatearr':
        machine.gateTable = value;
        break;
      default:
        return false;
    }
    return true;
  }

  private channelsIn(mask: number): Channel[] {
    return this.channels.filter(({ track }) => hasTrack(mask, track));
  }

  private readPort(port: number): number {
    const { game, ports, listener } = this.machine;
    const variable = game.isZelda ? port : 0;
    const value = ports.at(variable) ?? -1;
    listener.outcome?.({ type: 'read', variable, value });
    return value;
  }

  private writePort(port: number, value: number): void {
    const { game, ports, listener } = this.machine;
    const variable = game.isZelda ? port : 0;
    ports[variable] = value;
    listener.outcome?.({ type: 'write', variable, value: ports.at(variable) ?? value });
  }

  private setFade(mode: number, updates: number): void {
    if (mode > FADE.fadesOut || (this.fadeMode === FADE.fadesOut && mode !== FADE.fadesOut)) return;
    this.fadeMode = mode;
    if (mode === FADE.fadesOut) this.glideTo(0, updates);
    else this.fadeLength = updates;
  }

  private setVolume(volume: number): void {
    if (this.fadeMode === FADE.fadesOut) return;
    if (this.fadeMode === FADE.fadesIn) this.machine.volume = 0;
    this.fadeMode = FADE.glides;
    if (this.fadeLength === 0) this.machine.volume = volume;
    this.glideTo(volume, this.fadeLength);
  }

  private glideTo(volume: number, updates: number): void {
    this.fadeLeft = updates;
    this.fadeSlope = (volume - this.machine.volume) / Math.max(1, updates);
  }
}
