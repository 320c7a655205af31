import { operandsOf } from '../../../kit/listing/commands';
import { explain } from '../../../kit/listing/describe';
import { noteName, noteSpelling } from '../../../kit/listing/music-terms';
import type { Opcode } from '../../../model/opcode';
import { type Instruction, isNote, OP } from '../layout/instruction';
import { ALLOCATE_TRACKS, FLOW } from './flow';
import { NOTE, noteAt, PROGRAM, WAIT } from './notes';
import { variableName } from './operands';
import {
  IF_PREFIX,
  type PlainCommand,
  type Prefixes,
  RANDOM_PREFIX,
  suffixOf,
  VARIABLE_PREFIX,
  withPrefixes,
} from './prefixes';
import { SETTINGS, SWITCH_MNEMONICS } from './settings';
import { UNDEFINED_GROUPS } from './undefined';
import { VARIABLE_PHRASES, VARIABLES } from './variables';

const DEFINED = [WAIT, PROGRAM, ...FLOW, ...SETTINGS, ...VARIABLES];
const UNDEFINED = new Set(UNDEFINED_GROUPS.flat());

/** In the order of the reference page. */
export const COMMAND_ENTRIES: readonly Opcode[] = [
  NOTE,
  WAIT,
  PROGRAM,
  ALLOCATE_TRACKS,
  ...FLOW,
  ...SETTINGS,
  ...VARIABLES,
  RANDOM_PREFIX,
  VARIABLE_PREFIX,
  IF_PREFIX,
  ...UNDEFINED_GROUPS.map(([first]) => first),
];

function plainNote(key: number): PlainCommand {
  const name = noteName(key);
  const form = noteAt(key);
  const [, length] = operandsOf({ ...form, mnemonic: name });
  return {
    opcode: {
      ...form,
      mnemonic: noteSpelling(key),
      explain: ([velocity, ticks], context) =>
        `${name}, ${length.show?.(ticks, context) ?? ''}, velocity ${velocity}`,
    },
    phrase: ([velocity], ticks) => `${name}, velocity ${velocity}, length: ${ticks}`,
  };
}

function plain(opcode: Opcode): PlainCommand {
  const last = operandsOf(opcode).at(-1);
  if (!last || last.syntax === 'address') return { opcode };
  if (UNDEFINED.has(opcode))
    return { opcode, phrase: (values, _, context) => explain(opcode, values, context) };
  const phrase = VARIABLE_PHRASES.get(firstByte(opcode));
  return {
    opcode,
    phrase: ([variable], value, context) =>
      phrase?.(variableName(variable, context), value) ?? `${opcode.title}: ${value}`,
  };
}

function firstByte({ layout: [first] }: Opcode): number {
  return typeof first === 'number' ? first : 0;
}

function switched(opcode: Opcode, mnemonic: string, value: number): PlainCommand {
  const layout = [firstByte(opcode), value];
  return {
    opcode: { ...opcode, mnemonic, layout, explain: (_, context) => explain(opcode, [value], context) },
  };
}

/** All forms of all commands. There are over a thousand, so each is made when it is first needed. */
class Forms {
  private readonly byByte: PlainCommand[] = Array.from({ length: OP.wait }, (_, key) => plainNote(key));
  private readonly switches = new Map<number, PlainCommand[]>();
  private readonly byMnemonic = new Map<string, PlainCommand>();
  private readonly made = new Map<PlainCommand, (Opcode | undefined)[]>();

  constructor() {
    for (const opcode of [...DEFINED, ...UNDEFINED]) this.byByte[firstByte(opcode)] = plain(opcode);
    for (const [byte, mnemonics] of SWITCH_MNEMONICS) {
      const { opcode } = this.byByte[byte];
      this.switches.set(
        byte,
        mnemonics.map((mnemonic, value) => switched(opcode, mnemonic, value)),
      );
    }
    for (const command of [...this.byByte, ...[...this.switches.values()].flat()]) {
      this.byMnemonic.set(command.opcode.mnemonic, command);
    }
  }

  of(instruction: Instruction): Opcode {
    const { opcode, source, operand } = instruction;
    const named = source === 'number' ? this.switches.get(opcode)?.at(operand) : undefined;
    return this.form(named ?? this.byByte[opcode], instruction);
  }

  named(mnemonic: string): Opcode | undefined {
    const [, stem = '', random, variable, condition] = /^(.+?)(_r)?(_v)?(_if)?$/.exec(mnemonic) ?? [];
    const command = this.byMnemonic.get(stem);
    const prefixes = { hasRandomPrefix: !!random, hasVariablePrefix: !!variable, hasIfPrefix: !!condition };
    if (!command) return undefined;
    // The operand of a switch is part of such a mnemonic, so nothing can replace it.
    const isSwitched = this.byByte[firstByte(command.opcode)] !== command;
    return isSwitched && (random || variable) ? undefined : this.form(command, prefixes);
  }

  /** Leaves out suffixes that would do nothing, and all suffixes of undefined commands. */
  mnemonics(): string[] {
    return [...this.byMnemonic].flatMap(([mnemonic, { opcode, phrase }]) => {
      if (UNDEFINED.has(opcode)) return mnemonic;
      return (phrase ? ['', '_r', '_v'] : ['']).flatMap((suffix) => [
        mnemonic + suffix,
        `${mnemonic}${suffix}_if`,
      ]);
    });
  }

  private form(command: PlainCommand, prefixes: Prefixes): Opcode {
    const { hasIfPrefix, hasRandomPrefix, hasVariablePrefix } = prefixes;
    let forms = this.made.get(command);
    if (!forms) this.made.set(command, (forms = []));
    const index = (hasIfPrefix ? 4 : 0) + (hasRandomPrefix ? 2 : 0) + (hasVariablePrefix ? 1 : 0);
    return (forms[index] ??= this.make(command, prefixes));
  }

  private make(command: PlainCommand, prefixes: Prefixes): Opcode {
    const form = withPrefixes(command, prefixes);
    const key = firstByte(command.opcode);
    if (!isNote(key)) return form;
    const suffix = suffixOf(prefixes);
    const transposed = (semitones: number): Opcode | undefined =>
      key + semitones >= 0 && isNote(key + semitones)
        ? this.named(noteSpelling(key + semitones) + suffix)
        : undefined;
    return { ...form, transposed };
  }
}

let forms: Forms | undefined;

export function commandForms(): Pick<Forms, 'of' | 'named' | 'mnemonics'> {
  return (forms ??= new Forms());
}

export function isUndefinedCommand(opcode: Opcode): boolean {
  return opcode.mnemonic.startsWith('op_');
}
