import type { Command } from '../../../model/listing';
import { layerNumber, targetOf } from '../decode/places';
import { LAYERS, PORTS } from '../layout/games';
import { MUTE } from '../layout/laws';
import { ChannelSound } from './channel-sound';
import { Layer, type Leftovers } from './layer';
import type { Machine } from './machine';
import { Script } from './script';

/** A script that sets an instrument's sound, and starts the layers that play it. */
export class Channel extends Script {
  readonly name = undefined;
  protected readonly level = 'channel';
  sound: ChannelSound;
  readonly layers = new Array<Layer | undefined>(LAYERS).fill(undefined);
  readonly ports = new Int8Array(PORTS).fill(-1);
  /** In Super Mario 64 a channel does not exist until `initchan`. */
  exists: boolean;
  hasEnded = false;
  hasLargeNotes = false;
  /** By `mutechan`. */
  isSilenced = false;
  /** The machine's count of commands when it was last started; -1 if it never was. */
  startedAt = -1;
  /** The handle of its newest note. */
  lastNote = -1;
  private isHalted = false;
  private p = 0;
  private table = 0;
  private readonly reported = new Set<string>();

  /** `spareLayers` is the pool that all channels share. The last to be given back is the next to be taken. */
  constructor(
    machine: Machine,
    readonly track: number,
    private readonly channels: readonly Channel[],
    private readonly spareLayers: Leftovers[],
  ) {
    super(machine);
    this.sound = new ChannelSound(machine, track);
    this.exists = machine.game.isZelda;
  }

  /** What `initchan` does. */
  prepare(): void {
    if (!this.machine.game.isZelda) {
      this.end();
      const earlier = this.sound;
      this.sound = new ChannelSound(this.machine, this.track);
      this.sound.replace(earlier);
      this.ports.fill(-1);
      this.exists = true;
      this.hasEnded = this.hasLargeNotes = this.isHalted = false;
    }
    this.sound.muteFlags = this.machine.muteFlags;
  }

  start(offset: number): void {
    if (!this.exists) return;
    this.dropLayers();
    this.startAt(offset);
    this.hasEnded = false;
    this.startedAt = this.machine.commandCount;
  }

  end(): void {
    this.dropLayers();
    this.isRunning = false;
    this.hasEnded = true;
  }

  runTick(): void {
    if (!this.isRunning) return;
    if (!this.isHalted) {
      if (this.machine.isMuted && this.sound.muteFlags & MUTE.halts) return;
      if (!this.machine.game.isZelda) this.q = 0;
      if (this.wait > 1) this.wait--;
      else this.takeTurn();
    }
    for (const layer of this.layers) layer?.runTick();
  }

  /** Whether this kind of fault has yet to be reported for the channel. */
  isFirst(kind: string): boolean {
    return !this.reported.has(kind) && Boolean(this.reported.add(kind));
  }

  protected perform(command: Command): boolean {
    if (this.sound.apply(command)) return true;
    const { game } = this.machine;
    const [value] = command.values;
    switch (command.opcode.mnemonic) {
      case 'cdelay':
        this.wait = value;
        return value === 0 && game.id === 'mm';
      case 'noshort':
      case 'short':
        this.hasLargeNotes = command.opcode.mnemonic === 'noshort';
        break;
      case 'ldlayer':
      case 'rldlayer':
        this.startLayer(layerNumber(game, value), targetOf(command));
        break;
      case 'dynldlayer':
        if (this.picksEntry()) this.startLayer(layerNumber(game, value), this.entryOf(this.table));
        break;
      case 'dellayer':
        this.dropLayer(layerNumber(game, value));
        break;
      case 'testlayer': {
        const layer = this.layers.at(layerNumber(game, value));
        if (layer || game.isZelda) this.q = layer ? Number(!layer.isRunning) : -1;
        break;
      }
      case 'ldchan':
        this.channels[value].start(targetOf(command));
        break;
      case 'stopchan':
        this.channels.at(value)?.end();
        break;
      case 'stop':
        this.isHalted = true;
        return false;
      case 'dyncall':
        return !this.picksEntry() || this.call(this.entryOf(this.table));
      case 'dyntbllookup':
        if (!this.picksEntry()) break;
        if (game.id === 'mm') return this.jump(this.entryOf(this.table));
        this.table = this.entryOf(this.table);
        break;
      default:
        return this.compute(command) || this.performCommon(command);
    }
    return true;
  }

  /** The commands that move numbers between ports, registers and the file. False for any other. */
  private compute({ opcode, values: [value, second] }: Command): boolean {
    const { machine, ports } = this;
    switch (opcode.mnemonic) {
      case 'ldio':
        this.q = ports.at(value) ?? -1;
        if (value < (machine.game.isZelda ? 2 : 4)) ports[value] = -1;
        break;
      case 'stio':
        ports[value] = this.q;
        break;
      case 'subio':
        this.setQ(this.q - (ports.at(value) ?? -1));
        break;
      case 'stcio':
        this.channels[value].ports[second] = this.q;
        break;
      case 'ldcio':
        this.q = this.channels[value].ports.at(second) ?? -1;
        break;
      case 'ldsample':
        ports[value % PORTS] = -1;
        break;
      case 'dyntbl':
        this.table = value;
        break;
      case 'dyntblv':
        this.setQ(machine.byteAt(this.table + this.q));
        break;
      case 'dyntbltoptr':
        this.p = this.entryOf(this.table);
        break;
      case 'ptrtodyntbl':
        this.table = this.p;
        break;
      case 'ldseq':
        this.setQ(machine.byteAt(value + this.q));
        break;
      case 'ldseqtoptr':
        this.p = this.entryOf(value);
        break;
      case 'ldptr':
        this.p = value;
        break;
      case 'ptradd':
        this.p = (this.p + value) & 0xffff;
        break;
      case 'randtoptr':
        this.p = this.draw(value || 0x10000);
        break;
      case 'randptr':
        this.p = (this.draw(value || 0x10000) + second + 0x8000) & 0xffff;
        break;
      case 'stptrtoseq':
        this.store(value, this.p >> 8);
        this.store(value + 1, this.p);
        break;
      case 'unk_a5':
        this.setQ(this.q + this.track);
        break;
      case 'unk_a6':
        this.store(second + this.track, this.q + value);
        break;
      case 'unk_a7': {
        const shifted = value & 0x80 ? this.q >> (value & 15) : this.q << (value & 15);
        this.setQ(value & 0x40 ? (shifted & 0x7f) | (this.q & 0x80) : shifted);
        break;
      }
      default:
        return false;
    }
    return true;
  }

  private startLayer(number: number, offset: number): void {
    if (number >= LAYERS) return;
    const memory = this.layers[number] ? undefined : this.spareLayers.pop();
    if (memory) this.layers[number] = new Layer(this.machine, this, number, memory);
    const layer = this.layers[number];
    if (layer) layer.start(offset);
    else this.report('warning', 'This layer does not start: all the layers that the game has are in use.');
  }

  private dropLayer(number: number): void {
    const layer = this.layers.at(number);
    if (!layer) return;
    layer.end();
    this.spareLayers.push(layer.memory);
    this.layers[number] = undefined;
  }

  private dropLayers(): void {
    for (let number = 0; number < LAYERS; number++) this.dropLayer(number);
  }
}
