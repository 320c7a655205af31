import { inOpcode } from '../../../kit/listing/codecs';
import type { CommandKind, Opcode, Operand } from '../../../model/opcode';
import type { Game } from '../layout/games';

/** The three levels of script. One byte means something else in each. */
export const LEVELS = ['sequence', 'channel', 'layer'] as const;
export type Level = (typeof LEVELS)[number];

/** A command's first byte: one for every game, or by game. `zelda` stands for both of those. */
type Code = number | Partial<Record<Game['id'] | 'zelda', number>>;

/** A number in the low bits of the first byte. It has `count` values. */
export interface LowBits extends Omit<Operand, 'codec'> {
  readonly count: number;
}

/** A command as it is written down, for all the games that have it. */
export interface Definition extends Omit<Opcode, 'layout'> {
  readonly code: Code;
  readonly operands: readonly (Operand | LowBits)[];
}

/** Gives a function that defines commands of one kind. */
export function definer(kind: CommandKind) {
  return (
    code: Code,
    mnemonic: string,
    title: string,
    operands: Definition['operands'],
    doc: string,
    explain?: Opcode['explain'],
    ...quirks: string[]
  ): Definition => ({ code, mnemonic, title, kind, operands, doc, explain, quirks });
}

function codeIn(game: Game, code: Code): number | undefined {
  return typeof code === 'number' ? code : (code[game.id] ?? (game.isZelda ? code.zelda : undefined));
}

/** The forms that a game has of these commands, at one level. */
export function formsOf(game: Game, level: Level, definitions: readonly Definition[]): Opcode[] {
  return definitions.flatMap(({ code, operands, ...described }): Opcode[] => {
    const first = codeIn(game, code);
    if (first === undefined) return [];
    const stored = operands.map((each): Operand =>
      'count' in each ? { ...each, codec: inOpcode(first, 0, each.count - 1) } : each,
    );
    const layout = stored.at(0)?.codec.opcodeBytes ? stored : [first, ...stored];
    return [{ ...described, id: `${level}.${described.mnemonic}`, section: level, layout }];
  });
}
