import { extensionOf } from '../../base/file-names';
import { lastAtMost } from '../../base/lookup';
import { formatAmong } from '../../kit/formats';
import { InputError } from '../../model/diagnostic';
import type { Format } from '../../model/format';
import { FORMAT, RAW } from './directives';
import type { Includes } from './includes';
import { LabelTable } from './labels';
import { placeOfLine, type SourceLine } from './parse';
import { type Place, ProblemList } from './problems';
import { readLines } from './read-lines';
import { sizeFault } from './tokens';

export interface SourceOptions {
  /** Those that the text can be in. The first is that of text that gives no hint. */
  readonly formats: readonly Format[];
  /** The id of the format of text that has no `.format` line. */
  readonly format?: string;
  /** Its extension gives the format if nothing else does. */
  readonly fileName?: string;
  /** From `readIncludes`. Absent if the text has no place on a disk. */
  readonly includes?: Includes;
  /** The section that the text starts in, if it is to go into the middle of a file. */
  readonly section?: string;
}

/** Assembly text, parsed. */
export interface Source {
  /** Absent if the text names one that does not exist. */
  readonly format?: Format;
  readonly isRaw: boolean;
  /** Disassembly always has a `.format` line, so text without one was written by a person or another tool. */
  readonly namesFormat: boolean;
  readonly lacksInclude: boolean;
  readonly lines: readonly SourceLine[];
  readonly labels: LabelTable;
}

export const START_OF_TEXT: Place = { line: 0, column: 0, endColumn: 0 };

function formatNamed(
  formats: readonly Format[],
  id: string,
  place: Place,
  problems: ProblemList,
): Format | undefined {
  try {
    return formatAmong(formats, id.toLowerCase());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.add('error', place, error.message);
    return undefined;
  }
}

function chooseFormat(
  formatLines: readonly SourceLine[],
  hasTable: boolean,
  { formats, format, fileName = '' }: SourceOptions,
  problems: ProblemList,
): Format | undefined {
  const first = formatLines.at(0);
  if (!first) {
    if (format !== undefined) return formatNamed(formats, format, START_OF_TEXT, problems);
    const extension = `.${extensionOf(fileName)}`;
    const suits = ({ dialect }: Format): unknown =>
      hasTable ? dialect.entryTable : dialect.textExtensions?.includes(extension);
    return formats.find(suits) ?? formats[0];
  }
  for (const repeat of formatLines.slice(1)) {
    problems.add('error', placeOfLine(repeat), `The format is already given on line ${first.line + 1}.`);
  }
  const id = first.operands.at(0)?.string ?? '';
  const named = formatNamed(formats, id, placeOfLine(first), problems);
  if (named && format !== undefined && named.id !== format) {
    problems.add(
      'warning',
      placeOfLine(first),
      `The text is read as ${named.id}, as it says, not as ${format}.`,
    );
  }
  return named;
}

/** Tells each line its section, and makes a label of the name after a directive that opens one. */
function inSections(
  lines: SourceLine[],
  format: Format | undefined,
  first: string | undefined,
): SourceLine[] {
  let section = first ?? format?.opcodes.entries.find(({ opens }) => opens)?.opens;
  if (!format || section === undefined) return lines;
  return lines.map((line) => {
    const opens = line.mnemonic && format.opcodes.find(line.mnemonic.text.toLowerCase())?.opens;
    section = opens ?? section;
    const [operand] = line.operands;
    const name = opens && line.operands.length === 1 && operand.number === 0 ? operand.name : undefined;
    const isLabel = name && !/^\.|#/.test(name.text);
    return isLabel
      ? { ...line, section, labels: [...line.labels, name], operands: [] }
      : { ...line, section };
  });
}

/** The section of a line, which may be blank. */
export function sectionOfLine({ lines }: Pick<Source, 'lines'>, line: number): string | undefined {
  return lines.at(
    Math.max(
      0,
      lastAtMost(lines, line, (each) => each.line),
    ),
  )?.section;
}

export function readSource(text: string, options: SourceOptions, problems = new ProblemList()): Source {
  const fault = sizeFault(text);
  if (fault) problems.add('error', START_OF_TEXT, fault);
  const { lines, table, lacksInclude } = readLines(fault ? '' : text, options.includes, problems);
  const linesOf = (directive: string): SourceLine[] =>
    lines.filter(({ mnemonic }) => mnemonic?.text.toLowerCase() === directive);
  const formatLines = linesOf(FORMAT.mnemonic);
  const format = fault ? undefined : chooseFormat(formatLines, table !== undefined, options, problems);
  if (table && format && !format.dialect.entryTable)
    problems.add('error', table, `${format.name} has no table of sequences.`);
  const sectioned = inSections(lines, format, options.section);
  return {
    format,
    namesFormat: formatLines.length > 0,
    lacksInclude,
    isRaw: linesOf(RAW.mnemonic).length > 0,
    lines: sectioned,
    labels: new LabelTable(sectioned, problems),
  };
}

/** The parsed line with this number, unless it is blank. */
export function sourceLineAt({ lines }: Pick<Source, 'lines'>, line: number): SourceLine | undefined {
  const found = lines.at(lastAtMost(lines, line, (each) => each.line));
  return found?.line === line ? found : undefined;
}

/** The id that the first `.format` line gives. */
export function formatIdOf(lines: readonly SourceLine[]): string | undefined {
  const line = lines.find(({ mnemonic }) => mnemonic?.text.toLowerCase() === FORMAT.mnemonic);
  return line?.operands.at(0)?.string?.toLowerCase();
}
