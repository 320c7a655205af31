import { kept, remembered } from '../../base/cache';
import { plural } from '../../base/numbers';
import type { Command } from '../../model/listing';
import type { Opcode, OpcodeTable, Operand } from '../../model/opcode';
import { U8, unstored } from './codecs';

/** Bytes that are not a command. Its operand repeats: a row or statement has one value for each byte. */
export const DATA: Opcode = {
  mnemonic: '.byte',
  title: 'Data',
  kind: 'data',
  layout: [{ name: 'bytes', codec: U8, syntax: 'hex', doc: 'One or more bytes, stored as they are.' }],
  doc: 'Bytes that no track reaches: padding, leftovers, or what could not be decoded. Edits keep them as they are.',
  explain: (values) =>
    values.every((value) => value === 0) ? 'Unreached zeros' : plural(values.length, 'unreached byte'),
};

/** Only in statements, never in a listing. */
export const ALIGN: Opcode = {
  mnemonic: '.align',
  title: 'Align',
  kind: 'data',
  layout: [
    { name: 'multiple', codec: unstored(1, 4096), unit: 'bytes', doc: 'What the offset must divide by.' },
  ],
  doc: 'Adds zeros until the offset in the file is a multiple of the operand.',
};

export function idOf(opcode: Opcode): string {
  return opcode.id ?? opcode.mnemonic;
}

/** Finds a format's own forms and the directives that all formats share. */
export function findOpcode(table: OpcodeTable, name: string, section?: string): Opcode | undefined {
  return table.find(name, section) ?? [DATA, ALIGN].find((shared) => shared.mnemonic === name);
}

export const operandsOf = remembered((opcode: Opcode): readonly Operand[] =>
  opcode.layout.filter((part) => typeof part !== 'number'),
);

export function storableRange(operand: Operand): readonly [min: number, max: number] {
  return operand.storable ?? [operand.codec.min, operand.codec.max];
}

/** A table of plain entries. `variants` are further forms that need no entry on the reference page. */
export function opcodeTable(entries: readonly Opcode[], variants: readonly Opcode[] = []): OpcodeTable {
  const forms = [...entries, ...variants];
  const byId = new Map(forms.map((opcode) => [idOf(opcode), opcode]));
  const sectioned = new Map<string, Opcode[]>();
  for (const form of forms) if (form.section) kept(sectioned, form.mnemonic, () => []).push(form);
  return {
    entries,
    find(name, section) {
      const alike = sectioned.get(name);
      return alike ? (alike.find((form) => form.section === section) ?? alike[0]) : byId.get(name);
    },
    mnemonics: () => [...new Set(forms.map((opcode) => opcode.mnemonic))],
  };
}

/** The values that a part of a layout gives its byte, if it is an opcode byte. */
export function opcodeByteRange(part: number | Operand): readonly [first: number, last: number] | undefined {
  return typeof part === 'number' ? [part, part] : part.codec.opcodeBytes;
}

/** Looks opcodes up by their first byte. Where two claim a byte, the earlier wins. */
export function indexByFirstByte(opcodes: readonly Opcode[]): (Opcode | undefined)[] {
  const index = new Array<Opcode | undefined>(256).fill(undefined);
  for (const opcode of opcodes) {
    const range = opcode.layout.length > 0 ? opcodeByteRange(opcode.layout[0]) : undefined;
    if (range) for (let byte = range[0]; byte <= range[1]; byte++) index[byte] ??= opcode;
  }
  return index;
}

/** Reads the bytes at `offset` as this opcode. Undefined if they run past `end`. */
export function readCommand(
  opcode: Opcode,
  bytes: Uint8Array,
  offset: number,
  end: number = bytes.length,
): Command | undefined {
  // Sized exactly: an array that grows by pushing keeps room for 17, and every row has one.
  const stored = new Array<number>(operandsOf(opcode).length);
  let at = offset;
  let operand = 0;
  for (const part of opcode.layout) {
    if (typeof part === 'number') {
      at++;
    } else {
      stored[operand++] = part.codec.read(bytes, at);
      at += part.codec.sizeAt(bytes, at);
    }
  }
  if (offset < 0 || at > end) return undefined;
  return { offset, size: at - offset, opcode, values: opcode.bits ? opcode.bits.unpack(stored) : stored };
}

/** `widths` gives, by operand, the least bytes for a variable-width number. */
export function writeCommand(
  opcode: Opcode,
  values: readonly number[],
  widths: readonly (number | undefined)[] = [],
): number[] {
  if (opcode === DATA) return [...values];
  const stored = opcode.bits ? opcode.bits.pack(values) : values;
  const bytes: number[] = [];
  let operand = 0;
  for (const part of opcode.layout) {
    if (typeof part === 'number') {
      bytes.push(part);
    } else {
      for (const byte of part.codec.write(stored[operand], widths[operand])) bytes.push(byte);
      operand++;
    }
  }
  return bytes;
}

/** The bytes of one part of a command's layout. */
export interface Span {
  readonly offset: number;
  readonly size: number;
  /** The operand's index; absent for a literal byte. */
  readonly operand?: number;
}

export function spansOf({ opcode, offset, size }: Command, bytes: Uint8Array): Span[] {
  if (opcode === DATA) return [{ offset, size, operand: 0 }];
  let at = offset;
  let operand = 0;
  return opcode.layout.map((part) => {
    const span: Span =
      typeof part === 'number'
        ? { offset: at, size: 1 }
        : { offset: at, size: part.codec.sizeAt(bytes, at), operand: operand++ };
    at += span.size;
    return span;
  });
}
