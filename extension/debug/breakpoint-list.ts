import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  type Access,
  type Breakpoint,
  faultOfTerms,
  type Terms,
  type Trigger,
} from '../../core/song/debug/breakpoints';
import type { Vocabulary } from '../../core/song/debug/vocabulary';
import type { Program } from './debuggee';

const ACCESSES: Readonly<Record<DebugProtocol.DataBreakpointAccessType, readonly Access[]>> = {
  write: ['write'],
  read: ['read'],
  readWrite: ['read', 'write'],
};

/** The breakpoints that VS Code has asked for, in the terms of the song. */
export class BreakpointList {
  private onCommands: Breakpoint[] = [];
  private onVariables: Breakpoint[] = [];
  private lastId = 0;

  get all(): Breakpoint[] {
    return [...this.onCommands, ...this.onVariables];
  }

  setOnCommands(
    wanted: readonly DebugProtocol.SourceBreakpoint[],
    { lines, column }: Program,
    vocabulary: Vocabulary,
  ): DebugProtocol.Breakpoint[] {
    this.onCommands = [];
    return wanted.map((each) => {
      if (column !== undefined && (each.column ?? 1) !== column)
        return refused('It is in another song of this file.');
      const row = lines.commandAt(each.line - 1);
      if (!row) return refused('There is no command here.');
      const answer = this.add(this.onCommands, { offset: row.offset }, each, vocabulary);
      return { ...answer, line: lines.lineOf(row.offset) + 1, column };
    });
  }

  setOnVariables(
    wanted: readonly DebugProtocol.DataBreakpoint[],
    vocabulary: Vocabulary,
  ): DebugProtocol.Breakpoint[] {
    this.onVariables = [];
    return wanted.map((each) => {
      const variable = vocabulary.variableNamed(each.dataId)?.index;
      if (variable === undefined) return refused(`The song does not use ${each.dataId}.`);
      return this.add(
        this.onVariables,
        { variable, accesses: ACCESSES[each.accessType ?? 'write'] },
        each,
        vocabulary,
      );
    });
  }

  /** Keeps each on its command through an edit. VS Code sends those of a text again only when it is saved. */
  move(offsetFor: (offset: number) => number): void {
    this.onCommands = this.onCommands.map((each) =>
      'offset' in each.trigger ? { ...each, trigger: { offset: offsetFor(each.trigger.offset) } } : each,
    );
  }

  private add(
    list: Breakpoint[],
    trigger: Trigger,
    terms: Terms,
    vocabulary: Vocabulary,
  ): DebugProtocol.Breakpoint {
    const fault = faultOfTerms(terms, vocabulary);
    if (fault !== undefined) return { ...refused(fault), reason: 'failed' };
    const { condition, hitCondition, logMessage } = terms;
    list.push({ id: ++this.lastId, trigger, condition, hitCondition, logMessage });
    return { id: this.lastId, verified: true };
  }
}

export function refused(message: string): DebugProtocol.Breakpoint {
  return { verified: false, message };
}
