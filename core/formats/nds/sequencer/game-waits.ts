import type { Diagnostic } from '../../../model/diagnostic';

import { type Instruction, OP } from '../layout/instruction';
import { variableName } from '../opcodes/operands';
import type { Track } from './track';
import type { Clock, Variables } from './variables';

/** A command with `_if`, as it last ran. */
interface Condition {
  readonly size: number;
  /** Whether it decides where the track goes for good, and not just what it plays on the way. */
  readonly isFork: boolean;
  readonly outcome: boolean;
  wentBothWays: boolean;
  tick: number;
  track: number;
  /** A mask. */
  variables: number;
}

/** Finds the places where a song waits for the game to set a variable. */
export class GameWaits {
  private readonly conditions = new Map<number, Condition>();

  constructor(
    private readonly variables: Variables,
    private readonly clock: Clock,
  ) {}

  noteCondition(track: Track, { offset, end, opcode }: Instruction): void {
    let condition = this.conditions.get(offset);
    if (!condition) {
      const isFork = opcode === OP.jump || opcode === OP.end;
      condition = {
        size: end - offset,
        isFork,
        outcome: track.condition,
        wentBothWays: false,
        tick: 0,
        track: 0,
        variables: 0,
      };
      this.conditions.set(offset, condition);
    }
    condition.wentBothWays ||= track.condition !== condition.outcome;
    condition.tick = this.clock.tick;
    condition.track = track.index;
    condition.variables = track.testedVariables;
  }

  /** One for each variable that has not changed since a tick, yet has kept a track silent or in its loop since. */
  since(tick: number, isSilent: (track: number) => boolean): Diagnostic[] {
    const { changedAt, values } = this.variables;
    const byVariable = new Map<number, Diagnostic>();
    for (const [offset, condition] of this.conditions) {
      if (
        condition.wentBothWays ||
        condition.tick <= tick ||
        !(condition.isFork || isSilent(condition.track))
      )
        continue;
      const tested = [...changedAt.keys()].filter((index) => (condition.variables >>> index) & 1);
      if (tested.length === 0 || byVariable.has(tested[0]) || tested.some((index) => changedAt[index] > tick))
        continue;
      const state = tested.map((index) => `${variableName(index)} (now ${values[index]})`).join(' or ');
      const message = `The song waits here for the game to set ${state}. Set it to hear the rest.`;
      byVariable.set(tested[0], { severity: 'info', offset, size: condition.size, message });
    }
    return [...byVariable.values()];
  }
}
