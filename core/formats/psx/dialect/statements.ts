import type { Opcode } from '../../../model/opcode';
import type { CommandStatement, Statement } from '../../../model/program';
import { SONG } from '../opcodes/header';

export type Report = (at: Statement, message: string) => void;

export function command(opcode: Opcode, ...values: number[]): CommandStatement {
  return { type: 'command', opcode, args: values.map((value) => ({ value })) };
}

export function is(statement: Statement, opcode: Opcode): statement is CommandStatement {
  return statement.type === 'command' && statement.opcode === opcode;
}

/** What comes before the first `.song`, and then each song from its `.song` on. */
export function splitAtSongs(statements: readonly Statement[]): Statement[][] {
  const sections: Statement[][] = [[]];
  for (const statement of statements) {
    if (is(statement, SONG)) sections.push([]);
    sections[sections.length - 1].push(statement);
  }
  return sections;
}
