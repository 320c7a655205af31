import { clamp, plural } from '../../base/numbers';
import { quoted } from '../../base/quoted';
import { DATA, operandsOf, storableRange } from '../../kit/listing/commands';
import { operandAt, rangeWarning, storageFault, usageMessage } from '../../kit/statements/operands';
import type { Format } from '../../model/format';
import { LIMITS } from '../../model/limits';
import type { Opcode, Operand } from '../../model/opcode';
import type { Argument, CommandStatement, Statement } from '../../model/program';
import { FORMAT, mnemonicsOf, opcodeNamed, RAW, suitsSection } from './directives';
import type { LabelTable } from './labels';
import { parseNote } from './note-names';
import { type Expression, placeOfLine, type SourceLine } from './parse';
import { type Place, type ProblemList } from './problems';
import { Suggester } from './suggest';
import type { Token } from './tokens';

const LEVEL_NAME = /volume|velocity/;

/** Turns parsed lines into statements. A faulty operand is reported and gets a stand-in, so that reading goes on. */
export class StatementReader {
  /** Names that the text does not define. A dialect, or the file being edited, still may. */
  private readonly undefinedNames: Token[] = [];
  private readonly suggester = new Suggester();
  private readonly guessedNames = new Set<string>();
  private mnemonics?: readonly string[];
  private charactersLeft: number = LIMITS.sequenceBytes;

  constructor(
    private readonly format: Format,
    private readonly labels: LabelTable,
    private readonly problems: ProblemList,
    /** A file that was not included may define what the text does not. */
    private readonly lacksInclude = false,
  ) {}

  read(lines: readonly SourceLine[]): Statement[] {
    const statements: Statement[] = [];
    for (const source of lines) {
      for (const token of source.labels) {
        const definition = this.labels.definedBy(token);
        if (definition) statements.push({ type: 'label', name: definition.id, line: source.line });
      }
      const command = this.command(source);
      if (command) statements.push(command);
    }
    return statements;
  }

  /** Reports the names that were read as labels, unless they are among those defined `elsewhere`. */
  reportUndefinedLabels(elsewhere: readonly string[], isKnown: (name: string) => boolean): void {
    const known = [...this.labels.definitions.map(({ token }) => token.text), ...elsewhere];
    for (const token of this.undefinedNames) {
      if (isKnown(token.text)) continue;
      const hint = this.suggester.didYouMean(token.text, known);
      this.problems.add('error', token, `There is no label ${quoted(token.text)}.${hint}`);
    }
  }

  private command(source: SourceLine): CommandStatement | undefined {
    const { mnemonic, operands: expressions, line, section } = source;
    if (!mnemonic) return undefined;
    const opcode = opcodeNamed(this.format, mnemonic.text, section);
    if (!opcode) {
      const hint = this.suggester.didYouMean(mnemonic.text, (this.mnemonics ??= mnemonicsOf(this.format)));
      const labelHint = expressions.length === 0 ? ' A label needs a colon after it.' : '';
      const message = `${this.format.name} has no command ${quoted(mnemonic.text)}.${hint || labelHint}`;
      this.problems.add('error', mnemonic, message);
      return undefined;
    }
    if (!suitsSection(opcode, section)) {
      const message = `${quoted(mnemonic.text)} belongs under ".${opcode.section ?? ''}", but this is under ".${section ?? ''}".`;
      this.problems.add('error', mnemonic, message);
      return undefined;
    }
    if (opcode === FORMAT) return undefined;
    const operands = operandsOf(opcode);
    const fewest = operands.findLastIndex(({ optional }) => !optional) + 1;
    const most = opcode === DATA ? Infinity : operands.length;
    if ((expressions.length < fewest || expressions.length > most) && !this.problems.hasErrorOn(line)) {
      this.problems.add('error', expressions.at(most) ?? placeOfLine(source), usageMessage(opcode));
    }
    if (opcode === RAW) return undefined;
    const args: Argument[] = [];
    for (const expression of expressions.slice(0, most)) {
      if (opcode === DATA && expression.string !== undefined) {
        for (const value of this.characterCodes(expression.string, expression)) args.push({ value });
      } else {
        const operand = operandAt(opcode, args.length);
        args.push(this.argument(opcode, operand, expression) ?? standIn(operand));
      }
    }
    while (args.length < fewest) args.push(standIn(operands[args.length]));
    return { type: 'command', opcode, args, line };
  }

  private argument(opcode: Opcode, operand: Operand, expression: Expression): Argument | undefined {
    const { name, number, string, width } = expression;
    if (expression.broken) return undefined;
    if (string !== undefined) return this.textArgument(operand, string, expression);
    const label = name && this.labels.resolve(name.text, name.line);
    const note = name && (operand.syntax === 'key' || (label === undefined && operand.syntax !== 'address'));
    const key = note ? parseNote(name.text) : undefined;
    if (name && key === undefined) {
      if (label === undefined && this.lacksInclude && operand.syntax !== 'address')
        return this.guessed(name, operand);
      if (label === null) this.problems.add('error', name, `${quoted(name.text)} could mean several labels.`);
      else if (!label) this.undefinedNames.push(name);
      return { value: number, label: label?.id ?? name.text, ...(width && { width }) };
    }
    const value =
      key === undefined ? number : key - (operand.keyOffset ?? this.format.midi.keyOffset) + number;
    const fault = storageFault(opcode, operand, value) ?? widthFault(operand, value, width);
    if (fault) {
      this.problems.add('error', expression, fault);
      return undefined;
    }
    const warning = rangeWarning(opcode, operand, value);
    if (warning) this.problems.add('warning', expression, warning);
    return width === undefined ? { value } : { value, width };
  }

  /** A level is guessed to be full, so that the song is heard. */
  private guessed(name: Token, operand: Operand): Argument {
    const [min, max] = operand.range ?? storableRange(operand);
    const value = LEVEL_NAME.test(operand.name) ? max : clamp(0, min, max);
    const message = `${quoted(name.text)} is not defined, perhaps because a file is not included. The ${operand.name} is taken as ${value}.`;
    if (!this.guessedNames.has(name.text)) this.problems.add('warning', name, message);
    this.guessedNames.add(name.text);
    return { value };
  }

  private textArgument({ name, codec, syntax }: Operand, text: string, place: Place): Argument | undefined {
    const size = codec.write(codec.min).length;
    if (syntax === 'text' && text.length === size) {
      return { value: codec.read(Uint8Array.from(this.characterCodes(text, place)), 0) };
    }
    const wanted = syntax === 'text' ? plural(size, 'character') : 'a number, not text';
    this.problems.add('error', place, `The ${name} must be ${wanted}.`);
    return undefined;
  }

  private characterCodes(text: string, place: Place): number[] {
    this.charactersLeft -= text.length;
    const fits = this.charactersLeft >= 0;
    if (fits && /^[ -~]+$/.test(text)) return Array.from(text, (character) => character.charCodeAt(0));
    const message = fits
      ? 'Text must be one or more plain ASCII characters.'
      : 'There is more text than a sequence can hold.';
    this.problems.add('error', place, message);
    return [0];
  }
}

function standIn(operand: Operand): Argument {
  return { value: (operand.range ?? storableRange(operand))[0] };
}

function widthFault({ name, codec }: Operand, value: number, width: number | undefined): string | undefined {
  if (width === undefined) return undefined;
  const { length } = codec.write(value, width);
  // An operand that is not stored leaves its width to the dialect.
  if (length === 0 || length >= width) return undefined;
  return `The ${name} cannot be stored in ${plural(width, 'byte')}.`;
}
