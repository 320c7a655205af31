import type { Command } from '../../../model/listing';
import { BRANCHES } from '../decode/places';
import { STACK_DEPTH } from '../layout/games';
import type { Channel } from './channel';
import type { Machine } from './machine';
import type { Script } from './script';

const SETS_Q = ['ldi', 'ldio', 'rand', 'testchan'];
const DECIDES_BY_Q = [...BRANCHES, 'dyncall', 'unk_c2'];

/** The sequence script's coming to a command. */
interface Visit {
  readonly tick: number;
  readonly commandCount: number;
  readonly q: number;
  /** The ports and the file's bytes. */
  readonly state: string;
  /** Whether a later branch went by the Q that it had then. */
  isQUsed: boolean;
}

/**
 * Finds where a song repeats, in whichever of two ways comes first:
 * 1. The sequence script is back where it was, has started every channel that plays since then, and will branch as it
 *    did. This is how nearly every song loops.
 * 2. Every script is back in a state. This finds channels and layers that loop by themselves.
 *
 * A random number counts as if it would be drawn again, so a song that picks its sections has a loop too.
 */
export class LoopFinder {
  private isFound = false;
  /** By offset and stack. */
  private readonly visits = new Map<string, Visit>();
  private readonly sinceQWasSet: Visit[] = [];
  private lastDecision = -1;
  /** By a hash of the state of every script: the tick that it ended. */
  private readonly states = new Map<number, number>();
  private hashedAt = 0;
  /** Two halves, since 32 bits would collide within a long song. */
  private readonly hash = new Int32Array(2);

  constructor(
    private readonly machine: Machine,
    private readonly channels: readonly Channel[],
  ) {}

  /** Call it before the sequence script carries a command out. */
  visit({ q, stack, depth }: Script, { offset, opcode: { mnemonic } }: Command): void {
    if (!this.isSearching()) return;
    const { tick, commandCount, ports, memorySum } = this.machine;
    const key = [offset, stack.subarray(0, depth), stack.subarray(STACK_DEPTH, STACK_DEPTH + depth)].join(
      ' ',
    );
    const visit = { tick, commandCount, q, state: `${ports.join()} ${memorySum}`, isQUsed: false };
    const earlier = this.visits.get(key);
    if (earlier && this.repeats(earlier, visit)) this.found(earlier.tick);
    this.visits.set(key, visit);
    this.sinceQWasSet.push(visit);
    if (DECIDES_BY_Q.includes(mnemonic)) {
      this.lastDecision = commandCount;
      for (const each of this.sinceQWasSet.splice(0)) each.isQUsed = true;
    } else if (SETS_Q.includes(mnemonic)) {
      this.sinceQWasSet.length = 0;
    }
  }

  endTick(sequence: Script): void {
    const { machine, hash } = this;
    if (!this.isSearching() || machine.commandCount === this.hashedAt) return;
    this.hashedAt = machine.commandCount;
    hash.fill(machine.memorySum);
    this.addScript(sequence);
    for (const value of machine.ports) this.add(value);
    for (const channel of this.channels) {
      if (!this.addScript(channel)) continue;
      for (const value of channel.ports) this.add(value);
      for (const layer of channel.layers) this.addScript(layer);
    }
    const key = hash[0] * 2 ** 20 + (hash[1] >>> 12);
    const earlier = this.states.get(key);
    if (earlier === undefined) this.states.set(key, machine.tick);
    else this.found(earlier);
  }

  private isSearching(): boolean {
    return !this.isFound && !this.machine.writes.arePending;
  }

  private found(startTick: number): void {
    this.machine.listener.loop(startTick, this.machine.tick);
    this.isFound = true;
  }

  private repeats(earlier: Visit, now: Visit): boolean {
    const hasDecided = this.lastDecision >= earlier.commandCount;
    if (earlier.tick === now.tick || (earlier.isQUsed && earlier.q !== now.q)) return false;
    if (hasDecided && earlier.state !== now.state) return false;
    const isRestarted = ({ startedAt }: Channel): boolean => startedAt >= earlier.commandCount;
    const isSilent = ({ layers }: Channel): boolean => !layers.some((layer) => layer?.isRunning);
    return (
      this.channels.some(isRestarted) && this.channels.every((each) => isRestarted(each) || isSilent(each))
    );
  }

  private add(value: number): void {
    const { hash } = this;
    hash[0] = Math.imul(hash[0] ^ value, 0x01000193) + (hash[0] >>> 15);
    hash[1] = Math.imul(hash[1] + value, 0x9e3779b1) ^ (hash[1] >>> 13);
  }

  /** False if it is not running. */
  private addScript(script: Script | undefined): boolean {
    this.add(script?.isRunning ? script.position : -1);
    if (!script?.isRunning) return false;
    this.add(script.isIdle ? 0 : script.wait);
    this.add(script.q);
    for (let frame = 0; frame < script.depth; frame++) {
      this.add(script.stack[frame]);
      this.add(script.stack[STACK_DEPTH + frame]);
    }
    return true;
  }
}
