import { S16LE } from '../../../kit/listing/codecs';
import type { Opcode, Operand, Quirk } from '../../../model/opcode';
import { OP } from '../layout/instruction';
import { variableName, variableOperand } from './operands';

/** Puts a variable command into words, given its variable and its value as text. */
export type Phrase = (variable: string, value: string) => string;

/** By opcode. The forms with a prefix use them too. */
export const VARIABLE_PHRASES = new Map<number, Phrase>();

const WRAPS = 'Variables are signed 16-bit numbers, and wrap round when they overflow.';

function command(
  opcode: number,
  mnemonic: string,
  title: string,
  phrase: Phrase,
  { doc, value, quirks }: { doc: string; value: string; quirks?: Quirk[] },
): Opcode {
  VARIABLE_PHRASES.set(opcode, phrase);
  const valueOperand: Operand = { name: 'value', codec: S16LE, doc: value };
  return {
    mnemonic,
    title,
    kind: 'variable',
    layout: [opcode, variableOperand('The variable to work on.'), valueOperand],
    doc,
    quirks,
    explain: ([variable, operand], context) => phrase(variableName(variable, context), String(operand)),
  };
}

function comparison(opcode: number, mnemonic: string, relation: string): Opcode {
  return command(opcode, mnemonic, `Test: ${relation}`, (a, b) => `Is ${a} ${relation} ${b}?`, {
    doc: `Sets the track's condition flag if the variable is ${relation} the value, and clears it otherwise. Commands that end in _if run only while the flag is set.`,
    value: 'The number to compare with.',
    quirks: ['The flag starts set, and only comparisons change it.'],
  });
}

export const VARIABLES: readonly Opcode[] = [
  command(OP.setVariable, 'setvar', 'Set variable', (a, b) => `Set ${a} to ${b}`, {
    doc: 'Stores a number in a variable. All tracks share the variables, and the game can read and write them while the song plays.',
    value: 'The new value.',
    quirks: ['Variables start at -1, not 0.'],
  }),
  command(OP.add, 'addvar', 'Add to variable', (a, b) => `Add ${b} to ${a}`, {
    doc: `Adds a number to a variable. ${WRAPS}`,
    value: 'The number to add.',
  }),
  command(OP.subtract, 'subvar', 'Subtract from variable', (a, b) => `Subtract ${b} from ${a}`, {
    doc: `Subtracts a number from a variable. ${WRAPS}`,
    value: 'The number to subtract.',
  }),
  command(OP.multiply, 'mulvar', 'Multiply variable', (a, b) => `Multiply ${a} by ${b}`, {
    doc: `Multiplies a variable by a number. ${WRAPS}`,
    value: 'The factor.',
  }),
  command(OP.divide, 'divvar', 'Divide variable', (a, b) => `Divide ${a} by ${b}`, {
    doc: 'Divides a variable by a number, rounding toward zero.',
    value: 'The divisor.',
    quirks: [{ text: 'Dividing by 0 changes nothing.', when: ({ value }) => value === 0 }],
  }),
  command(OP.shift, 'shiftvar', 'Shift variable', (a, b) => `Shift ${a} left by ${b}`, {
    doc: 'Shifts the bits of a variable. A shift to the right keeps the sign.',
    value: 'Places to the left, or if negative to the right.',
    quirks: ['Some descriptions say that B5 sets the variable. The driver shifts it.'],
  }),
  command(OP.randomize, 'randvar', 'Random variable', (a, b) => `Randomise ${a} (0 to ${b})`, {
    doc: 'Stores a random number between 0 and the value, both included, in a variable.',
    value: 'The far end of the range. It may be negative.',
  }),
  comparison(OP.equal, 'cmp_eq', 'equal to'),
  comparison(OP.atLeast, 'cmp_ge', 'at least'),
  comparison(OP.greater, 'cmp_gt', 'greater than'),
  comparison(OP.atMost, 'cmp_le', 'at most'),
  comparison(OP.less, 'cmp_lt', 'less than'),
  comparison(OP.unequal, 'cmp_ne', 'different from'),
  {
    mnemonic: 'printvar',
    title: 'Print variable',
    kind: 'variable',
    layout: [OP.printVariable, variableOperand('The variable to print.')],
    doc: 'A debugging aid. The driver in released games does nothing with it.',
    explain: ([variable], context) => `Print ${variableName(variable, context)}, in a debug build only`,
  },
];
