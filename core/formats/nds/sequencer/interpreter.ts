import { toS16 } from '../../../base/bytes';
import type { GameWrites } from '../../../kit/sequencing/game-writes';
import type { Severity } from '../../../model/diagnostic';
import type { Listener } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import type { Code } from '../layout/file-layout';
import {
  changesVariable,
  Instruction,
  isComparison,
  isNote,
  OP,
  VARIABLE_COUNT,
} from '../layout/instruction';
import { secondsPerTick } from '../layout/timing';
import { variableName } from '../opcodes/operands';
import type { LoopFinder } from './loop-finder';
import type { NotePlayer } from './note-player';
import type { Track } from './track';
import { applySetting, SettingEvents } from './track-settings';
import { compare, type Variables } from './variables';

const TEMPO_AT_START = 120;
const MUTE = { off: 0, laterNotes: 1, release: 2, cutOff: 3 } as const;

/** What commands work on. */
export interface Machine {
  readonly code: Code;
  readonly tracks: readonly Track[];
  readonly variables: Variables;
  readonly gameWrites: GameWrites;
  readonly notes: NotePlayer;
  readonly listener: Listener;
  /** Absent when nobody needs to know the loop. */
  readonly loopFinder: LoopFinder | undefined;
}

/** Executes commands as the driver does. */
export class Interpreter {
  tempo = TEMPO_AT_START;
  /** The offset of the command that set the tempo last. */
  tempoCommand = 0;
  private readonly instruction: Instruction;
  private readonly settingEvents: SettingEvents;
  /** By track. A fast song runs several ticks a frame, and they share one allowance. */
  private readonly commandsThisFrame: Int32Array;

  constructor(private readonly machine: Machine) {
    this.instruction = new Instruction(machine.code.bytes);
    this.settingEvents = new SettingEvents(machine.listener);
    this.commandsThisFrame = new Int32Array(machine.tracks.length);
  }

  renewAllowances(): void {
    this.commandsThisFrame.fill(0);
  }

  /** Runs a track's commands until it has to wait or ends. Gives their number. */
  run(track: Track): number {
    const { instruction } = this;
    let count = 0;
    for (; track.isReady; count++) {
      if (!instruction.read(track.position)) {
        const isInFile = track.position < this.machine.code.bytes.length;
        this.fail(track, isInFile ? track.position : track.cameFrom, instruction.fault());
      } else if (this.commandsThisFrame[track.index]++ >= LIMITS.commandsPerTick) {
        const message = `Track ${track.index} is stopped after ${LIMITS.commandsPerTick} commands in a row. A loop with no wait hangs the console.`;
        this.fail(track, track.command, message);
      } else {
        this.step(track);
      }
    }
    return count;
  }

  end(track: Track): void {
    this.machine.notes.releaseAndDisown(track);
    track.status = 'ended';
  }

  private step(track: Track): void {
    const { instruction, machine } = this;
    machine.gameWrites.beforeCommand(machine.variables.clock.tick);
    machine.listener.command(track.index, instruction.offset);
    track.command = track.cameFrom = instruction.offset;
    track.position = instruction.end;
    // A command that is skipped still draws its random number.
    const value = this.lastOperand();
    if (instruction.hasIfPrefix) {
      machine.loopFinder?.noteCondition(track, instruction);
      machine.listener.outcome?.({ type: 'branch', taken: track.condition });
      if (!track.condition) return;
    }
    const { opcode } = instruction;
    if (isNote(opcode)) this.playNote(track, value);
    else if (opcode === OP.wait) track.wait = value;
    else if (changesVariable(opcode) || isComparison(opcode)) this.useVariable(track, toS16(value));
    else this.execute(track, opcode, value);
    if (track.wait < 0) this.reportHalt(track);
  }

  private lastOperand(): number {
    const { source, operand, high } = this.instruction;
    if (source === 'number') return operand;
    return source === 'random'
      ? this.machine.variables.draw(operand, high)
      : this.machine.variables.read(operand);
  }

  private playNote(track: Track, length: number): void {
    this.settingEvents.beforeNote(track);
    this.machine.notes.play(track, this.instruction.opcode, this.instruction.leading, length);
    if (!track.isMuted) this.machine.loopFinder?.noteSound(track, length);
  }

  private useVariable(track: Track, value: number): void {
    const { variables, listener } = this.machine;
    const { opcode, leading, source, operand } = this.instruction;
    if (source === 'random') variables.markChanged(leading);
    if (isComparison(opcode)) {
      const bitOf = (index: number): number => (index < VARIABLE_COUNT ? 1 << index : 0);
      const left = variables.read(leading);
      track.condition = compare(opcode, left, value);
      listener.outcome?.({ type: 'test', left, right: value, result: track.condition });
      track.testedAt = variables.clock.tick;
      track.testedVariables = bitOf(leading) | (source === 'variable' ? bitOf(operand) : 0);
    } else {
      variables.change(opcode, leading, value);
    }
  }

  private execute(track: Track, opcode: number, value: number): void {
    const { code, notes, listener } = this.machine;
    const { stack } = track;
    switch (opcode) {
      case OP.openTrack:
        this.open(track, this.instruction.leading, code.base + value);
        break;
      case OP.jump:
        track.position = code.base + value;
        listener.outcome?.({ type: 'jump', to: track.position });
        break;
      case OP.call:
        if (stack.isFull) {
          this.reportFullStack('call');
        } else {
          stack.push(track.position);
          track.position = code.base + value;
          listener.outcome?.({ type: 'call', to: track.position });
        }
        break;
      case OP.loopStart:
        if (stack.isFull) {
          this.reportFullStack('loop');
        } else {
          stack.push(track.position, value & 0xff);
          listener.outcome?.({ type: 'loop', plays: value & 0xff || Infinity });
        }
        break;
      case OP.loopEnd: {
        if (stack.depth === 0) break;
        const body = stack.repeat();
        track.position = body ?? track.position;
        listener.outcome?.({ type: body === undefined ? 'leave' : 'repeat' });
        break;
      }
      case OP.return:
        if (stack.depth > 0) listener.outcome?.({ type: 'leave' });
        track.position = stack.pop() ?? track.position;
        break;
      case OP.end:
        this.end(track);
        break;
      case OP.tempo:
        this.tempo = value & 0xffff;
        this.tempoCommand = track.command;
        if (this.tempo > 0) listener.tempo(secondsPerTick(this.tempo));
        break;
      case OP.mainVolume:
        notes.mainVolume = value & 0xff;
        listener.control(track.index, 'mainVolume', Math.min(127, notes.mainVolume));
        break;
      case OP.tie:
        track.tie = (value & 1) === 1;
        notes.releaseAndDisown(track);
        break;
      case OP.mute:
        this.mute(track, value & 0xff);
        break;
      default:
        applySetting(track, opcode, value);
        this.settingEvents.tell(track, opcode);
    }
  }

  private open(opener: Track, index: number, position: number): void {
    const track = this.machine.tracks.at(index);
    if (!track || track === opener || track.status === 'absent' || track.status === 'ended') return;
    this.machine.notes.releaseAndDisown(track);
    track.status = 'running';
    track.position = position;
    track.cameFrom = opener.command;
    this.machine.loopFinder?.noteOpening(track, opener);
  }

  private mute(track: Track, mode: number): void {
    if (mode <= MUTE.cutOff) track.isMuted = mode !== MUTE.off;
    if (mode === MUTE.release) this.machine.notes.release(track);
    if (mode === MUTE.cutOff) this.machine.notes.cutOff(track);
  }

  private reportFullStack(what: string): void {
    this.report(
      'warning',
      `The driver ignores this ${what}: a track can be inside only three calls or loops at once, and this is the fourth.`,
    );
  }

  private reportHalt({ index, wait }: Track): void {
    const { source, operand } = this.instruction;
    const cause =
      source === 'variable'
        ? ` The game is meant to set ${variableName(operand)}: set it to hear the rest.`
        : '';
    const length = source === 'random' ? 'a negative time' : `${wait} ticks`;
    this.report(
      'warning',
      `Track ${index} halts here for good, as it is told to wait for ${length}.${cause}`,
    );
  }

  private report(severity: Severity, message: string): void {
    const { offset, end } = this.instruction;
    this.machine.listener.problem({ severity, offset, size: end - offset, message });
  }

  private fail(track: Track, offset: number, message: string): void {
    this.machine.listener.problem({ severity: 'error', offset, size: 1, message }, track.index);
    this.end(track);
  }
}
