import type { Opcode, OpcodeTable } from '../../../model/opcode';
import type { Magic } from '../layout/file-layout';
import { COMMAND_ENTRIES, commandForms } from './commands';
import { ALLOCATE_TRACKS } from './flow';
import { COMMANDS_POINTER, commonFields, ENTRY, ENTRY_COUNT, UNPADDED, UNUSED_ENTRY } from './header';
import { NOTE } from './notes';

export function tableFor(magic: Magic): OpcodeTable {
  const header: Opcode[] = [
    ...commonFields(magic).map(({ opcode }) => opcode),
    COMMANDS_POINTER,
    ...(magic === 'SSAR' ? [ENTRY_COUNT, ENTRY, UNUSED_ENTRY] : []),
    UNPADDED,
  ];
  const entries = [...header, ...COMMAND_ENTRIES];
  const byMnemonic = new Map(entries.map((opcode) => [opcode.mnemonic, opcode]));
  const withoutSuffixes = [...header, NOTE, ALLOCATE_TRACKS].map(({ mnemonic }) => mnemonic);
  return {
    entries,
    find: (name) => byMnemonic.get(name) ?? commandForms().named(name),
    mnemonics: () => [...withoutSuffixes, ...commandForms().mnemonics()],
  };
}
