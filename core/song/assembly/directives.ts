import { unstored } from '../../kit/listing/codecs';
import { ALIGN, DATA, findOpcode } from '../../kit/listing/commands';
import { noteSpelling } from '../../kit/listing/music-terms';
import type { Format } from '../../model/format';
import type { Opcode } from '../../model/opcode';
import { parseNote } from './note-names';

export const FORMAT: Opcode = {
  mnemonic: '.format',
  title: 'Format',
  kind: 'header',
  layout: [{ name: 'id', codec: unstored(0, 0), syntax: 'text', doc: 'The id of a format, without quotes.' }],
  doc: 'Says which format the text is in. Without it, the text is a DS sequence.',
};

export const RAW: Opcode = {
  mnemonic: '.raw',
  title: 'Raw text',
  kind: 'header',
  layout: [],
  doc:
    'Stores every line just as it is written: no header is added, and no size or pointer is worked out. ' +
    'A damaged file is disassembled this way, so that its bytes come back unchanged.',
};

/** The directives of every format. */
const SHARED_DIRECTIVES: readonly Opcode[] = [FORMAT, RAW, DATA, ALIGN];

/** What a mnemonic means, in any letter case. Where notes are mnemonics, `C#4` stands for `cs4`. */
export function opcodeNamed(format: Format, mnemonic: string, section?: string): Opcode | undefined {
  const name = mnemonic.toLowerCase();
  const opcode =
    findOpcode(format.opcodes, name, section) ?? SHARED_DIRECTIVES.find((shared) => shared.mnemonic === name);
  if (opcode) return opcode;
  const note = parseNote(name);
  return note === undefined ? undefined : format.opcodes.find(noteSpelling(note));
}

/** Whether a form can be written in a section. */
export function suitsSection(opcode: Opcode, section: string | undefined): boolean {
  return section === undefined || opcode.section === undefined || opcode.section === section;
}

export function mnemonicsOf(format: Format): string[] {
  return [...new Set([...format.opcodes.mnemonics(), ...SHARED_DIRECTIVES.map(({ mnemonic }) => mnemonic)])];
}
