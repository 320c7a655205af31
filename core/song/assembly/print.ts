import { signed } from '../../base/numbers';
import { valueText } from '../../kit/listing/describe';
import { operandAt } from '../../kit/statements/operands';
import type { Format } from '../../model/format';
import type { CommandStatement, Statement } from '../../model/program';

const INDENT = '    ';

function commandText(format: Format, { opcode, args }: CommandStatement): string {
  const texts = args.map(({ value, label, width }, index) => {
    const text =
      label === undefined
        ? valueText(operandAt(opcode, index), value, format.midi.keyOffset)
        : label + (value === 0 ? '' : signed(value));
    return width === undefined ? text : `${text}:${width}`;
  });
  return texts.length > 0 ? `${opcode.mnemonic} ${texts.join(', ')}` : opcode.mnemonic;
}

/** Labels and header lines stand at the margin. */
function roleOf(statement: Statement): 'label' | 'header' | 'body' {
  if (statement.type === 'label') return 'label';
  return statement.opcode.kind === 'header' ? 'header' : 'body';
}

/**
 * One line for each statement, and a blank one above each run of labels or header lines. A directive that opens a
 * section takes the label after it onto its own line.
 */
export function printStatements(format: Format, statements: readonly Statement[]): string[] {
  const lines: string[] = [];
  let previousRole: ReturnType<typeof roleOf> = 'body';
  let isOpening = false;
  for (const statement of statements) {
    if (statement.type === 'label' && isOpening) {
      lines[lines.length - 1] += ` ${statement.name}`;
      previousRole = 'label';
      isOpening = false;
      continue;
    }
    isOpening = statement.type === 'command' && statement.opcode.opens !== undefined;
    const role = roleOf(statement);
    const startsRun = role !== 'body' && role !== previousRole && previousRole !== 'label';
    if (startsRun || lines.length === 0) lines.push('');
    if (statement.type === 'label') lines.push(`${statement.name}:`);
    else lines.push((role === 'body' ? INDENT : '') + commandText(format, statement));
    previousRole = role;
  }
  return lines;
}
