import { S16LE } from '../../../kit/listing/codecs';
import { operandsOf } from '../../../kit/listing/commands';
import { explain } from '../../../kit/listing/describe';
import { IF_SO } from '../../../kit/listing/outcomes';
import type { Opcode, Operand, ValueContext } from '../../../model/opcode';
import { OP } from '../layout/instruction';
import { variableName, variableOperand } from './operands';

export interface Prefixes {
  readonly hasIfPrefix: boolean;
  readonly hasRandomPrefix: boolean;
  readonly hasVariablePrefix: boolean;
}

/** A command without prefixes, and what its prefixed forms need to know. */
export interface PlainCommand {
  readonly opcode: Opcode;
  /** Puts it into words with some text in place of its last operand. Absent if a prefix cannot replace that. */
  readonly phrase?: (values: readonly number[], last: string, context: ValueContext) => string;
}

const ORDER =
  'Prefixes are stored in the order A2, A0, A1, and written as suffixes with _if last: wait_r_if.';
const NARROWED =
  "The value is cut to the operand's 8 or 16 bits. A length stays as it is, and may be negative.";
const NO_OPERAND = 'On a command with no such operand, as a jump is, it does nothing and adds no bytes.';

export const RANDOM_PREFIX: Opcode = {
  mnemonic: '_r',
  title: 'Random prefix',
  kind: 'variable',
  layout: [OP.random],
  doc: 'The last operand of the command is replaced by two signed 16-bit numbers, and a random value between them is drawn each time it runs. Written as a suffix: wait_r 6, 10.',
  quirks: [NARROWED, NO_OPERAND, ORDER, 'On a console no two plays match. Here the seed decides.'],
};

export const VARIABLE_PREFIX: Opcode = {
  mnemonic: '_v',
  title: 'Variable prefix',
  kind: 'variable',
  layout: [OP.variable],
  doc: "The last operand of the command is replaced by the number of a variable, and that variable's value is used. Written as a suffix: pan_v 4.",
  quirks: [NARROWED, NO_OPERAND, ORDER, 'After A0 it wins, and no random number is drawn.'],
};

export const IF_PREFIX: Opcode = {
  mnemonic: '_if',
  title: 'Condition prefix',
  kind: 'variable',
  layout: [OP.if],
  doc: "The command takes effect only if the track's last comparison was true. Written as a suffix: jump_if Label.",
  quirks: [
    ORDER,
    'Before any comparison the condition is true.',
    'A skipped _r command still draws its random number.',
  ],
};

export function suffixOf({ hasIfPrefix, hasRandomPrefix, hasVariablePrefix }: Prefixes): string {
  return (hasRandomPrefix ? '_r' : '') + (hasVariablePrefix ? '_v' : '') + (hasIfPrefix ? '_if' : '');
}

function bound(replaced: Operand, name: 'lowest' | 'highest'): Operand {
  const doc = `The ${name} ${replaced.name} that can be drawn.`;
  return { name, codec: S16LE, unit: replaced.unit, doc, show: replaced.show };
}

/** The layout and explanation of a command whose last operand comes from a variable or a random range. */
function withReplacedOperand(
  { opcode, phrase }: Required<PlainCommand>,
  fromVariable: boolean,
): Pick<Opcode, 'layout' | 'explain'> {
  const operands = operandsOf(opcode);
  const last = operands.length - 1;
  const replaced = operands[last];
  const kept = opcode.layout.slice(0, -1);
  if (fromVariable) {
    return {
      layout: [...kept, variableOperand(`The variable that gives the ${replaced.name}.`, 'source')],
      explain: (values, context) => phrase(values, variableName(values[last], context), context),
    };
  }
  return {
    layout: [...kept, bound(replaced, 'lowest'), bound(replaced, 'highest')],
    explain(values, context) {
      const [low, high] = values.slice(last).map((value) => replaced.show?.(value, context) ?? String(value));
      return phrase(values, `random (${low} to ${high})`, context);
    },
  };
}

export function withPrefixes({ opcode, phrase }: PlainCommand, which: Prefixes): Opcode {
  const prefixes = [
    ...(which.hasIfPrefix ? [IF_PREFIX] : []),
    ...(which.hasRandomPrefix ? [RANDOM_PREFIX] : []),
    ...(which.hasVariablePrefix ? [VARIABLE_PREFIX] : []),
  ];
  if (prefixes.length === 0) return opcode;
  const replaces = phrase && (which.hasRandomPrefix || which.hasVariablePrefix);
  const body = replaces
    ? { ...opcode, ...withReplacedOperand({ opcode, phrase }, which.hasVariablePrefix) }
    : opcode;
  // `which` may be an instruction, which is used again for the next command.
  const condition = which.hasIfPrefix ? IF_SO : '';
  return {
    ...body,
    mnemonic: opcode.mnemonic + suffixOf(which),
    layout: [...prefixes.flatMap(({ layout }) => layout), ...body.layout],
    prefixes,
    explain: (values, context) => condition + explain(body, values, context),
  };
}
