import { encode } from '../../kit/statements/encode';
import type { Format } from '../../model/format';
import type { Label } from '../../model/listing';
import type { Report, Statement } from '../../model/program';
import { withTableInOrder } from './entry-table';
import { missingEnd } from './final-end';
import { placeOfLine } from './parse';
import { type Problem, ProblemList } from './problems';
import { StatementReader } from './read-statements';
import { readSource, type Source, sourceLineAt, type SourceOptions, START_OF_TEXT } from './source';

export interface Assembly {
  /** Absent if the text names one that does not exist. */
  readonly format?: Format;
  /** Absent if there are errors. */
  readonly bytes?: Uint8Array;
  readonly problems: Problem[];
  /** By line: where its bytes start, or where its label points. Empty if there are errors. */
  readonly lineOffsets: (number | undefined)[];
  /** Those that the text defines. Absent if there are errors. */
  readonly labels?: readonly Label[];
  /** By entry: the name that a `.mus` file's table gives it. Absent if there are errors. */
  readonly entryNames?: ReadonlyMap<number, string | undefined>;
}

/** Puts errors about statements on their lines. A line that already has one is spared what follows from it. */
function reporterFor(source: Source, problems: ProblemList): Report {
  const isAlreadyFaulty = problems.errorCount > 0;
  return (at, message, argument) => {
    const line = at.line === undefined ? undefined : sourceLineAt(source, at.line);
    if (line ? problems.hasErrorOn(line.line) : isAlreadyFaulty) return;
    const isAsWritten = at.type === 'command' && at.opcode.mnemonic === line?.mnemonic?.text.toLowerCase();
    const operand = isAsWritten && argument !== undefined ? line.operands.at(argument) : undefined;
    problems.add('error', operand ?? (line ? placeOfLine(line) : START_OF_TEXT), message);
  };
}

function lineOffsetsOf(statements: readonly Statement[], offsets: readonly number[]): (number | undefined)[] {
  const lineCount = statements.reduce((count, { line = -1 }) => Math.max(count, Math.floor(line) + 1), 0);
  const lineOffsets = new Array<number | undefined>(lineCount).fill(undefined);
  // A table in the header can borrow the line of a command, for its errors. The line is still the command's.
  for (const wantsHeader of [false, true]) {
    statements.forEach((statement, index) => {
      const isHeader = statement.type === 'command' && statement.opcode.kind === 'header';
      if (statement.line !== undefined && isHeader === wantsHeader)
        lineOffsets[Math.floor(statement.line)] ??= offsets[index];
    });
  }
  return lineOffsets;
}

/** Turns assembly text into a sequence file, or finds all that is wrong with it. */
export function assemble(text: string, options: SourceOptions): Assembly {
  const problems = new ProblemList();
  return assembleSource(readSource(text, options, problems), problems);
}

/** `problems` holds those of reading the source, and gains the rest. */
export function assembleSource(source: Source, problems: ProblemList): Assembly {
  const { format } = source;
  if (!format) return { problems: problems.sorted(), lineOffsets: [] };

  if (source.lines.length === 0) {
    if (problems.errorCount === 0) problems.add('error', START_OF_TEXT, 'The text holds no command.');
    return { format, problems: problems.sorted(), lineOffsets: [] };
  }

  const reader = new StatementReader(format, source.labels, problems, source.lacksInclude);
  const written = withTableInOrder(format, source.lines, reader.read(source.lines), problems);
  const end =
    source.namesFormat || source.isRaw || problems.errorCount > 0 ? undefined : missingEnd(format, written);
  if (end) {
    written.push(end);
    const message = `A track would run on past this line, so "${end.opcode.mnemonic}" is added after it.`;
    problems.add('info', placeOfLine(source.lines[source.lines.length - 1]), message);
  }
  const dialectErrors: Parameters<Report>[] = [];
  const statements = source.isRaw
    ? written
    : format.dialect.expand(written, (at, message) => dialectErrors.push([at, message]));
  const defined = new Set(statements.flatMap((each) => (each.type === 'label' ? each.name : [])));
  reader.reportUndefinedLabels([], (name) => defined.has(name));
  if (problems.isFull) return { format, problems: problems.sorted(), lineOffsets: [] };
  const report = reporterFor(source, problems);
  for (const error of dialectErrors) report(...error);
  const { bytes, offsets } = encode(statements, report);
  if (problems.errorCount > 0) return { format, problems: problems.sorted(), lineOffsets: [] };
  const authored = new Set(written.flatMap((each) => (each.type === 'label' ? each.name : [])));
  const labels = statements.flatMap((each, index) =>
    each.type === 'label' && authored.has(each.name) ? { offset: offsets[index], name: each.name } : [],
  );
  const entryNames = new Map(
    source.lines.flatMap(({ entry }) => (entry ? [[entry.index, entry.name] as const] : [])),
  );
  return {
    format,
    bytes,
    problems: problems.sorted(),
    lineOffsets: lineOffsetsOf(statements, offsets),
    labels,
    entryNames,
  };
}
