import { u16beAt, u8At } from '../../../base/bytes';
import { settingsOf } from '../../../kit/formats';
import { GameWrites } from '../../../kit/sequencing/game-writes';
import type { Listener } from '../../../model/engine';
import type { Song } from '../../../model/song';
import { type Game, PORTS, TICKS_PER_QUARTER, updateSeconds } from '../layout/games';
import { type CommandSet, commandsOfGame } from '../opcodes';
import type { Mixer } from '../synth/mixer';
import { Orchestra } from '../synth/orchestra';

const FIRST_TEMPO = 120;

/** What all the scripts of a song share. */
export class Machine {
  tick = 0;
  /** Commands run so far. */
  commandCount = 0;
  /** A copy of the file, since scripts write into it. */
  readonly memory: Uint8Array;
  /** Changes with the memory's contents. */
  memorySum = 0;
  readonly commands: CommandSet;
  readonly orchestra: Orchestra;
  readonly writes: GameWrites;
  /** The sequence's. Super Mario 64 has only the first, its variation. */
  readonly ports: Int8Array;
  /** Added to the tempo counter in each update, with the offset. */
  rate = FIRST_TEMPO * TICKS_PER_QUARTER;
  rateOffset = 0;
  transposition = 0;
  /** 1 is full. */
  volume = 1;
  volumeScale = 1;
  mutedVolume = 0.5;
  isMuted = false;
  /** Whether notes have to be moved on in each update: for a synth, or once one has had a slide. */
  followsNotes: boolean;
  muteFlags: number;
  /** The offsets of the song's own tables for short notes. */
  velocityTable: number | undefined;
  gateTable: number | undefined;
  private randomState: number | undefined;

  constructor(
    readonly game: Game,
    song: Song,
    readonly listener: Listener,
    readonly mixer: Mixer | undefined,
  ) {
    this.memory = Uint8Array.from(song.bytes);
    this.followsNotes = mixer !== undefined || listener.hearsVibrato === true;
    this.commands = commandsOfGame(game);
    this.orchestra = new Orchestra(game, song, Math.round(settingsOf(song.format, song).bank));
    this.muteFlags = game.isZelda ? 0x60 : 0xe0;
    const { seed, variables } = song.steering;
    const initial: Partial<Record<number, number>> = variables;
    this.ports = Int8Array.from(
      { length: game.isZelda ? PORTS : 1 },
      (_, port) => initial[port] ?? (game.isZelda ? -1 : 0),
    );
    this.writes = new GameWrites(song.writes, (port, value) => (this.ports[port] = value));
    this.randomState = seed;
  }

  /** What is added to the tempo counter in each update. */
  get tempoStep(): number {
    const sum = (this.rate + this.rateOffset) & 0xffff;
    return this.game.id === 'mm' ? Math.min(sum, this.game.tickThreshold) : sum;
  }

  get updatesPerTick(): number {
    return Math.max(1, this.game.tickThreshold / Math.max(1, this.tempoStep));
  }

  get secondsPerTick(): number {
    return this.updatesPerTick * updateSeconds(this.game);
  }

  byteAt(offset: number): number {
    return u8At(this.memory, offset);
  }

  wordAt(offset: number): number {
    return u16beAt(this.memory, offset);
  }

  /** False if the offset is outside the file. */
  store(offset: number, value: number): boolean {
    if (offset < 0 || offset >= this.memory.length) return false;
    const change = (value & 0xff) - this.memory[offset];
    this.memorySum = (this.memorySum + Math.imul(change, Math.imul(offset + 1, 0x9e3779b1))) | 0;
    this.memory[offset] = value;
    return true;
  }

  /** A number below the limit. The console's come from its clock, so without a seed each is 0. */
  random(limit: number): number {
    if (this.randomState === undefined) return 0;
    this.randomState = (Math.imul(this.randomState, 1664525) + 1013904223) | 0;
    return ((this.randomState >>> 16) * limit) >>> 16;
  }
}
