import type { OpcodeTable } from '../../model/opcode';
import type { CommandStatement, LabelStatement } from '../../model/program';

/** Makes a statement as text would spell it. A string among the operands is a label. */
export type Spell = (mnemonic: string, ...operands: (number | string)[]) => CommandStatement;

export function spellingOf(table: OpcodeTable): Spell {
  return (mnemonic, ...operands) => {
    const opcode = table.find(mnemonic);
    if (!opcode) throw new Error(`A composer asked for "${mnemonic}", which its format lacks.`);
    const args = operands.map((each) =>
      typeof each === 'string' ? { value: 0, label: each } : { value: each },
    );
    return { type: 'command', opcode, args };
  };
}

export function label(name: string): LabelStatement {
  return { type: 'label', name };
}
