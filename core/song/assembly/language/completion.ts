import { DATA, operandsOf, storableRange } from '../../../kit/listing/commands';
import { noteName, noteSpelling } from '../../../kit/listing/music-terms';
import { operandNames } from '../../../kit/statements/operands';
import type { Format } from '../../../model/format';
import type { Opcode, Operand } from '../../../model/opcode';
import { FORMAT, mnemonicsOf, opcodeNamed, suitsSection } from '../directives';
import { isIncluded, type Place } from '../problems';
import { sectionOfLine, type Source, sourceLineAt } from '../source';
import { blankBlockComments, splitLines, type Token, tokenize } from '../tokens';
import type { AnalysedText, Position } from './analysed-text';

export interface Completion {
  readonly kind: 'command' | 'label' | 'note' | 'format';
  readonly text: string;
  readonly description: string;
  /** For a command: its form, and the names of its operands. */
  readonly opcode?: Opcode;
  readonly operands?: string;
}

export interface Completions {
  /** The start of a word that a completion replaces. */
  readonly place: Place;
  readonly items: Completion[];
}

/** What the cursor is in the middle of writing. */
interface Context {
  readonly word: Place;
  /** Absent while the mnemonic itself is being written. */
  readonly mnemonic?: Token;
  readonly operand: number;
}

const HIGHEST_NOTE = 127;
/** Stands for the next letter typed, so that there is always a word at the cursor. */
const CURSOR = 'x';

/** Undefined in a comment, a string or a number. */
function contextAt(text: string, { line, column }: Position): Context | undefined {
  const lines = splitLines(text).slice(0, line + 1);
  const typed = [...lines.slice(0, line), (lines.at(line) ?? '').slice(0, column) + CURSOR].join('\n');
  const tokens = tokenize(splitLines(blankBlockComments(typed)).at(line) ?? '', line);
  const last = tokens.pop();
  if (last?.type !== 'name' || last.endColumn !== column + CURSOR.length) return undefined;
  let at = 0;
  while (tokens.at(at + 1)?.text === ':') at += tokens.at(at + 2)?.text === ':' ? 3 : 2;
  const mnemonic = tokens.at(at);
  // A format's id is several tokens if it holds a hyphen.
  const first = mnemonic?.text.toLowerCase() === FORMAT.mnemonic ? (tokens.at(at + 1) ?? last) : last;
  const operand = tokens.filter((token) => token.text === ',').length;
  return { word: { line, column: first.column, endColumn: column }, mnemonic, operand };
}

function commandItems(format: Format, section: string | undefined): Completion[] {
  return mnemonicsOf(format).flatMap((text): Completion[] => {
    const opcode = opcodeNamed(format, text, section);
    return opcode && suitsSection(opcode, section)
      ? [{ kind: 'command', text, description: opcode.title, opcode, operands: operandNames(opcode) }]
      : [];
  });
}

function labelItems({ labels }: Source, line: number): Completion[] {
  return labels.definitions
    .filter((definition) => labels.resolve(definition.token.text, line) === definition)
    .map(({ token }) => ({
      kind: 'label',
      text: token.text,
      description: isIncluded(token) ? 'included' : `line ${token.line + 1}`,
    }));
}

function noteItems({ midi }: Format, operand: Operand): Completion[] {
  const [min, max] = operand.range ?? storableRange(operand);
  const { keyOffset = midi.keyOffset } = operand;
  return Array.from({ length: HIGHEST_NOTE + 1 }, (_, note) => note)
    .filter((note) => note - keyOffset >= min && note - keyOffset <= max)
    .map((note) => ({ kind: 'note', text: noteSpelling(note), description: noteName(note) }));
}

function itemsFor(
  { source, options: { formats } }: AnalysedText,
  { word, mnemonic, operand: index }: Context,
): Completion[] {
  if (mnemonic?.text.toLowerCase() === FORMAT.mnemonic) {
    return formats.map(({ id, name }) => ({ kind: 'format', text: id, description: name }));
  }
  const { format } = source;
  if (!format) return [];
  const section = sectionOfLine(source, word.line);
  if (!mnemonic) return commandItems(format, section);
  const opcode = opcodeNamed(format, mnemonic.text, section);
  const operand = opcode && operandsOf(opcode).at(index);
  if (operand?.syntax === 'key') return noteItems(format, operand);
  return operand?.syntax === 'address' ? labelItems(source, word.line) : [];
}

export function completionsAt(analysed: AnalysedText, position: Position): Completions | undefined {
  const context = contextAt(analysed.text, position);
  return context && { place: context.word, items: itemsFor(analysed, context) };
}

/** The command whose operands are being written, and the index of the one at the cursor. */
export function signatureAt(
  source: Source,
  position: Position,
): { opcode: Opcode; operand: number } | undefined {
  const line = sourceLineAt(source, position.line);
  if (!source.format || !line?.mnemonic || position.column <= line.mnemonic.endColumn) return undefined;
  const opcode = opcodeNamed(source.format, line.mnemonic.text, line.section);
  if (!opcode || operandsOf(opcode).length === 0) return undefined;
  const finished = line.operands.slice(0, -1).filter(({ endColumn }) => endColumn < position.column);
  return { opcode, operand: opcode === DATA ? 0 : finished.length };
}
