import type { Opcode } from '../../model/opcode';
import type { CommandStatement, Statement } from '../../model/program';

export function command(opcode: Opcode, ...values: number[]): CommandStatement {
  return { type: 'command', opcode, args: values.map((value) => ({ value })) };
}

/** The statement, if it is a command of this form. */
export function asCommand(statement: Statement | undefined, opcode: Opcode): CommandStatement | undefined {
  return statement?.type === 'command' && statement.opcode === opcode ? statement : undefined;
}

export function commandsOf(statements: readonly Statement[], opcode: Opcode): CommandStatement[] {
  return statements.filter((each): each is CommandStatement => asCommand(each, opcode) !== undefined);
}
