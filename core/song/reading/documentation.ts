import { hex } from '../../base/numbers';
import { DATA, operandsOf, spansOf, storableRange } from '../../kit/listing/commands';
import type { RowDescriber } from '../../kit/listing/describe';
import type { Row } from '../../model/listing';
import type { Opcode, Operand } from '../../model/opcode';

export interface OperandDocumentation {
  readonly name: string;
  readonly storage: string;
  /** With the unit: "0 to 127 ticks". Empty for a magic. */
  readonly range: string;
  readonly doc: string;
  /** This very value, as written and as meant. */
  readonly value?: string;
  /** Whether this is the part that was asked about. */
  readonly focused?: boolean;
}

/** What a hover or a reference entry says. All of it is plain text. */
export interface Documentation {
  readonly mnemonic: string;
  readonly title: string;
  /** The bytes in order: "C0", "pan". */
  readonly layout: readonly string[];
  readonly doc: string;
  /** What this very command does. */
  readonly meaning?: string;
  readonly operands: readonly OperandDocumentation[];
  readonly quirks: readonly string[];
}

function rangeText(operand: Operand): string {
  if (operand.syntax === 'text') return '';
  const [min, max] = operand.range ?? storableRange(operand);
  const range = max >= 0xffffff ? `${min} or more` : `${min} to ${max}`;
  return operand.unit ? `${range} ${operand.unit}` : range;
}

function partText(part: number | Operand): string {
  if (typeof part === 'number') return hex(part, 2);
  return part.codec.opcodeBytes ? `${part.codec.label} (${part.name})` : part.name;
}

export function documentOpcode(opcode: Opcode): Documentation {
  const stored = opcode.layout.filter(
    (part) => typeof part === 'number' || part.codec.write(part.codec.min).length,
  );
  return {
    mnemonic: opcode.mnemonic,
    title: opcode.title,
    layout: stored.map(partText),
    doc: opcode.doc,
    operands: operandsOf(opcode).map((operand) => ({
      name: operand.name,
      storage: operand.codec.opcodeBytes ? 'in the opcode' : operand.codec.label,
      range: rangeText(operand),
      doc: operand.doc,
    })),
    quirks: [
      ...(opcode.quirks ?? []).map((quirk) => (typeof quirk === 'string' ? quirk : quirk.text)),
      ...(opcode.prefixes ?? []).map(({ title, doc }) => `${title}: ${doc}`),
    ],
  };
}

/** "64 = centre", but "12 semitones" and "73" where the meaning would only say the number again. */
function valueLine({ name }: Operand, written: string, meant: string): string {
  if (meant === '' || meant === `${name} ${written}`) return written;
  const words = meant.split(' ').map((word) => word.replace(/^\+/, ''));
  return words.includes(written) ? meant : `${written} = ${meant}`;
}

/** A row's documentation with its own values, drawing attention to one operand if `focus` gives its index. */
export function documentRow(describer: RowDescriber, row: Row, focus?: number): Documentation {
  const general = { ...documentOpcode(row.opcode), meaning: describer.meaning(row) };
  if (row.opcode === DATA) return { ...general, operands: [] };
  const texts = describer.operandTexts(row);
  const operands = operandsOf(row.opcode).map((operand, index) => {
    const meant = operand.show?.(row.values[index], describer.contextOf(row));
    const written = operand.syntax === 'key' ? String(row.values[index]) : texts[index];
    const value = meant === undefined ? written : valueLine(operand, written, meant);
    return { ...general.operands[index], value, focused: index === focus };
  });
  return { ...general, operands };
}

/** The documentation for one byte of a row: that of its prefix, or of the row with the byte's operand in focus. */
export function documentByte(describer: RowDescriber, row: Row, offset: number): Documentation {
  const prefix = row.opcode.prefixes?.at(offset - row.offset);
  if (prefix) return { ...documentOpcode(prefix), meaning: describer.meaning(row) };
  const span = spansOf(row, describer.song.bytes).find((part) => offset < part.offset + part.size);
  return documentRow(describer, row, span?.operand);
}
