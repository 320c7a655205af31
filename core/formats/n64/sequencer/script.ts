import { toS8 } from '../../../base/bytes';
import type { Severity } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import type { Command } from '../../../model/listing';
import { targetOf } from '../decode/places';
import { STACK_DEPTH } from '../layout/games';
import type { Level } from '../opcodes/define';
import type { Machine } from './machine';

const JUMP = 0xfb;

/** What the three levels have in common: a place in the file, a stack, a wait and the register Q. */
export abstract class Script {
  isRunning = false;
  position = 0;
  /** Ticks. The script's turn comes when it is down to 1. */
  wait = 0;
  q = 0;
  depth = 0;
  /** The offset of the command that it ran last. */
  lastCommand = -1;
  /** Where each open call returns to, or each open loop's body starts, and then each loop's plays left. */
  readonly stack = new Uint32Array(2 * STACK_DEPTH);
  /** -1 for the sequence. */
  abstract readonly track: number;
  /** For the trace. A channel goes by its track's name. */
  abstract readonly name: string | undefined;
  protected abstract readonly level: Level;

  constructor(protected readonly machine: Machine) {}

  /** Whether it will only ever wait: its next command is a jump back to the wait that it is in. */
  get isIdle(): boolean {
    const { machine, position } = this;
    return (
      this.level !== 'layer' &&
      machine.byteAt(position) === JUMP &&
      machine.wordAt(position + 1) === this.lastCommand
    );
  }

  abstract end(): void;

  /** Carries out a command of this level. False ends the script's turn. */
  protected abstract perform(command: Command): boolean;

  protected readsLargeNotes(): boolean {
    return true;
  }

  protected startAt(offset: number): void {
    this.isRunning = true;
    this.position = offset;
    this.wait = this.depth = 0;
    this.machine.listener.outcome?.({ type: 'reset', track: this.track, script: this.name });
  }

  /** Runs commands until the script waits or ends. */
  protected takeTurn(): void {
    const { machine } = this;
    for (let count = 0; count < LIMITS.commandsPerTick; count++) {
      const command = machine.commands.commandAt(
        machine.memory,
        this.position,
        this.level,
        this.readsLargeNotes(),
      );
      if (!command) {
        this.fail('runs past the end of the file');
        return;
      }
      machine.writes.beforeCommand(machine.tick);
      machine.listener.command(this.track, command.offset, this.name);
      machine.commandCount++;
      this.lastCommand = command.offset;
      this.position += command.size;
      if (!this.perform(command)) return;
    }
    this.fail('repeats without ever waiting, which freezes the game');
  }

  protected report(severity: Severity, message: string): void {
    const offset = Math.max(0, this.lastCommand);
    this.machine.listener.problem({ severity, offset, size: 1, message }, this.track);
  }

  /** Ends the script, for something that the driver does not guard against. */
  protected fail(what: string): false {
    this.report('error', `The ${this.level} script ${what}. It is stopped here.`);
    this.end();
    return false;
  }

  protected setQ(value: number): void {
    this.q = toS8(value);
  }

  /** A number below the limit. */
  protected draw(limit: number): number {
    const value = this.machine.random(limit);
    this.machine.listener.outcome?.({ type: 'draw', value });
    return value;
  }

  protected store(offset: number, value: number): void {
    if (!this.machine.store(offset, value))
      this.report('warning', 'This writes outside the song, into the game’s memory.');
  }

  /** Entry Q of a table of places. */
  protected entryOf(table: number): number {
    return this.machine.wordAt(table + 2 * this.q);
  }

  protected jump(to: number): true {
    this.position = to;
    this.machine.listener.outcome?.({ type: 'jump', to });
    return true;
  }

  protected call(to: number): boolean {
    if (!this.push()) return false;
    this.position = to;
    this.machine.listener.outcome?.({ type: 'call', to });
    return true;
  }

  /** Whether a command that looks Q up in a table takes effect. */
  protected picksEntry(): boolean {
    this.machine.listener.outcome?.({ type: 'branch', taken: this.q !== -1 });
    return this.q !== -1;
  }

  protected waitFor(ticks: number): boolean {
    this.wait = ticks;
    return ticks === 0 && this.machine.game.isZelda;
  }

  /** The commands that every level has. Any other does nothing. */
  protected performCommon(command: Command): boolean {
    const [value] = command.values;
    switch (command.opcode.mnemonic) {
      case 'end':
        if (this.depth > 0) this.position = this.stack[this.pop()];
        else this.end();
        return this.isRunning;
      case 'delay1':
        return this.waitFor(1);
      case 'delay':
        return this.waitFor(value);
      case 'call':
        return this.call(value);
      case 'jump':
      case 'rjump':
        return this.jump(targetOf(command));
      case 'beqz':
      case 'rbeqz':
        return this.branch(command, this.q === 0);
      case 'bltz':
      case 'rbltz':
        return this.branch(command, this.q < 0);
      case 'bgez':
        return this.branch(command, this.q >= 0);
      case 'loop':
        return this.openLoop(value);
      case 'loopend':
        return this.closeLoop();
      case 'break':
        if (this.depth === 0) return this.fail('breaks out with no loop or call open');
        this.pop();
        break;
      case 'ldi':
        this.setQ(value);
        break;
      case 'sub':
        this.setQ(this.q - value);
        break;
      case 'and':
        this.setQ(this.q & value);
        break;
      case 'rand':
        this.setQ(this.draw(value || 256));
        break;
      case 'stseq':
        this.store(command.values[1], this.q + value);
        break;
    }
    return true;
  }

  private branch(command: Command, taken: boolean): boolean {
    this.machine.listener.outcome?.({ type: 'branch', taken });
    return !taken || this.jump(targetOf(command));
  }

  private push(): boolean {
    if (this.depth === STACK_DEPTH)
      return this.fail(`opens a fifth call or loop, where there is room for ${STACK_DEPTH}`);
    this.stack[this.depth++] = this.position;
    return true;
  }

  private pop(): number {
    this.machine.listener.outcome?.({ type: 'leave' });
    return --this.depth;
  }

  private openLoop(count: number): boolean {
    if (!this.push()) return false;
    this.stack[STACK_DEPTH + this.depth - 1] = count;
    this.machine.listener.outcome?.({ type: 'loop', plays: count || 256 });
    return true;
  }

  private closeLoop(): true {
    if (this.depth === 0) return true;
    const { stack } = this;
    const counter = STACK_DEPTH + this.depth - 1;
    stack[counter] = (stack[counter] - 1) & 0xff;
    if (stack[counter] === 0) {
      this.pop();
    } else {
      this.position = stack[this.depth - 1];
      this.machine.listener.outcome?.({ type: 'repeat' });
    }
    return true;
  }
}
