import { hex } from '../../../base/numbers';
import { S16LE, U8, VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import type { Codec, Opcode, Operand } from '../../../model/opcode';

const ignored = (name: string, codec: Codec): Operand => ({ name, codec, doc: 'Read and ignored.' });

interface Group {
  readonly ranges: readonly (readonly [first: number, last: number])[];
  readonly operands: readonly Operand[];
  readonly quirk?: string;
}

const GROUPS: readonly Group[] = [
  { ranges: [[0x82, 0x8f]], operands: [ignored('value', VARIABLE_LENGTH)] },
  {
    ranges: [
      [0x90, 0x92],
      [0x96, 0x9f],
      [0xa3, 0xaf],
      [0xf0, 0xfb],
    ],
    operands: [],
  },
  {
    ranges: [[0xa0, 0xa2]],
    operands: [],
    quirk: 'Prefixes work only in the order A2, A0, A1. One that is out of turn is taken as the opcode.',
  },
  {
    ranges: [
      [0xb7, 0xb7],
      [0xbe, 0xbf],
    ],
    operands: [ignored('variable', U8), ignored('value', S16LE)],
  },
  { ranges: [[0xd8, 0xdf]], operands: [ignored('value', U8)] },
  {
    ranges: [[0xe2, 0xe2]],
    operands: [ignored('value', S16LE)],
    quirk: 'E2 is often documented as sweep pitch, but the driver ignores it. Sweep pitch is E3.',
  },
  { ranges: [[0xe4, 0xef]], operands: [ignored('value', S16LE)] },
  {
    ranges: [[0xfe, 0xfe]],
    operands: [],
    quirk:
      'FE is "alloctrack" only as the very first command. Elsewhere it has no operand, so a mask after it runs as commands.',
  },
];

function formsOf({ ranges, operands, quirk }: Group): Opcode[] {
  const span = ranges.map(([first, last]) => hex(first) + (last > first ? `-${hex(last)}` : '')).join(', ');
  const skipped = operands.length > 0 ? 'reads the operands and does nothing' : 'passes over the byte';
  const bytes = ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i),
  );
  return bytes.map((byte) => ({
    mnemonic: `op_${hex(byte).toLowerCase()}`,
    title: 'Undefined command',
    kind: 'other',
    layout: [byte, ...operands],
    doc: `No command is defined here (${span}). The driver ${skipped}. Text spells it op_ and the byte.`,
    quirks: quirk ? [{ text: quirk, when: () => true }] : [],
    explain: () => 'Undefined: does nothing',
  }));
}

/** Every opcode that the driver ignores, in groups that are read alike. */
export const UNDEFINED_GROUPS: readonly (readonly Opcode[])[] = GROUPS.map(formsOf);
