import { sameBytes } from '../../base/bytes';
import type { Format } from '../../model/format';
import type { Statement } from '../../model/program';
import { assemble } from './assemble';
import { FORMAT, opcodeNamed, RAW } from './directives';
import { listingStatements, rawStatements } from './listing-statements';
import { printStatements } from './print';
import { sizeFault } from './tokens';

const RAW_PREAMBLE = [
  '; This file is damaged or irregular, so its sizes and pointers are plain numbers.',
  '; They do not follow when lines are added or removed.',
  RAW.mnemonic,
];

function textOf(format: Format, statements: readonly Statement[], preamble: readonly string[] = []): string {
  return [`${FORMAT.mnemonic} ${format.id}`, ...preamble, ...printStatements(format, statements), ''].join(
    '\n',
  );
}

/** The text that a person would write for a file. It may not give back the bytes of a damaged one. */
export function condensedText(format: Format, bytes: Uint8Array, listing = format.decode(bytes, 0)): string {
  return textOf(format, format.dialect.condense(listingStatements(listing, bytes), listing, bytes));
}

/** Assembly text that gives back exactly these bytes, with the labels of their listing. */
export function disassemble(format: Format, bytes: Uint8Array, listing = format.decode(bytes, 0)): string {
  const givesBytes = (text: string): boolean => {
    const assembled = assemble(text, { formats: [format] }).bytes;
    return assembled !== undefined && sameBytes(assembled, bytes);
  };
  const condensed = condensedText(format, bytes, listing);
  // Text that is too large to assemble is at least worth reading, and would be no smaller as data.
  if (sizeFault(condensed) || givesBytes(condensed)) return condensed;
  const commands = rawStatements(
    listing,
    bytes,
    ({ opcode }) => opcodeNamed(format, opcode.mnemonic) === opcode,
  );
  const raw = textOf(format, commands, RAW_PREAMBLE);
  if (givesBytes(raw)) return raw;
  return textOf(
    format,
    rawStatements(listing, bytes, () => false),
    RAW_PREAMBLE,
  );
}
