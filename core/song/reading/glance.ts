import { hexBytes } from '../../base/numbers';
import { DATA, operandsOf, spansOf } from '../../kit/listing/commands';
import type { RowDescriber } from '../../kit/listing/describe';
import type { Row } from '../../model/listing';
import { documentByte, documentRow, type OperandDocumentation } from './documentation';

const MOST_BYTES_OF_PART = 6;

/** A stretch of a command's bytes, and what it holds. */
export interface BytePart {
  /** In hexadecimal. Empty for an operand that is stored within another's bytes. */
  readonly bytes: string;
  readonly name: string;
  readonly value?: string;
  readonly focused: boolean;
}

/** As much of a row's documentation as can be taken in at a glance. */
export interface Glance {
  /** The first sentence of what the command does. */
  readonly summary: string;
  readonly parts: readonly BytePart[];
  /** The one that was asked about, if any. */
  readonly operand?: OperandDocumentation;
  /** The quirks that concern these very values. */
  readonly cautions: readonly string[];
}

/** An operand by its index, or a byte by its offset. */
export type Focus = { readonly operand?: number } | { readonly byte: number };

function cautionsFor({ opcode, values }: Row): string[] {
  const named = Object.fromEntries(operandsOf(opcode).map(({ name }, index) => [name, values[index]]));
  return (opcode.quirks ?? []).flatMap((quirk) =>
    typeof quirk !== 'string' && quirk.when(named) ? quirk.text : [],
  );
}

function partsOf(describer: RowDescriber, row: Row, focus: Focus): BytePart[] {
  if (row.opcode === DATA) return [];
  const { bytes } = describer.song;
  const { operands } = documentRow(describer, row);
  return spansOf(row, bytes).map(({ offset, size, operand }) => {
    const prefix = row.opcode.prefixes?.at(offset - row.offset);
    const shown = hexBytes(bytes.subarray(offset, offset + Math.min(size, MOST_BYTES_OF_PART)));
    const { name, value } =
      operand === undefined
        ? { name: prefix ? 'prefix' : 'opcode', value: prefix?.mnemonic }
        : operands[operand];
    return {
      bytes: size > MOST_BYTES_OF_PART ? `${shown} …` : shown,
      name,
      value,
      focused:
        'byte' in focus
          ? focus.byte >= offset && focus.byte < offset + size
          : operand !== undefined && operand === focus.operand,
    };
  });
}

export function glanceAt(describer: RowDescriber, row: Row, focus: Focus = {}): Glance {
  const { doc, operands } =
    'byte' in focus ? documentByte(describer, row, focus.byte) : documentRow(describer, row, focus.operand);
  return {
    summary: doc.split(/(?<=\.) (?=[A-Z\d"])/)[0],
    parts: partsOf(describer, row, focus),
    operand: operands.find(({ focused }) => focused),
    cautions: cautionsFor(row),
  };
}
