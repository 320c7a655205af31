// The table of a `.mus` file. Its lines are read as `.entry` lines that say which number they have.
import { command } from '../../kit/statements/statements';
import type { Format } from '../../model/format';
import { LIMITS } from '../../model/limits';
import type { Statement } from '../../model/program';
import { isFault, parseConstant } from './expression';
import { parseOperands, placeOfLine, type SourceLine } from './parse';
import type { ProblemList } from './problems';
import { placeFrom, type Token } from './tokens';

const ENTRY_MNEMONIC = '.entry';
const FORM =
  'Write a line of the table as NAME = number: Label, bank, volume, channel priority, player priority, player.';

/** Follows the `@SEQ_TABLE` and `@SEQ_DATA` lines of a text, and reads what stands between them. */
export class TableReader {
  /** The first `@SEQ_TABLE`. */
  start?: Token;
  private isInTable = false;
  private nextIndex = 0;

  constructor(private readonly problems: ProblemList) {}

  /** Whether a line is for `read`, and not a command. */
  claims(tokens: readonly Token[]): boolean {
    return this.isInTable || tokens[0].text === '@';
  }

  read(tokens: readonly Token[]): SourceLine | undefined {
    const [first] = tokens;
    const place = placeFrom(first, tokens[tokens.length - 1]);
    if (first.text === '@') {
      const section = tokens.map(({ text }) => text.toUpperCase()).join('');
      this.isInTable = section === '@SEQ_TABLE';
      if (this.isInTable) this.start ??= { ...first, ...place };
      else if (section !== '@SEQ_DATA')
        this.problems.add('error', place, 'The sections are @SEQ_TABLE and @SEQ_DATA.');
      return undefined;
    }
    const colon = tokens.findIndex(({ text }) => text === ':');
    const isNamed = first.type === 'name' && (colon === 1 || tokens.at(1)?.text === '=');
    const number = tokens.slice(isNamed ? 2 : 0, colon);
    if (colon < 1 || colon === tokens.length - 1 || (number.length === 0 && colon > 1)) {
      this.problems.add('error', place, `${FORM} Commands go below @SEQ_DATA.`);
      return undefined;
    }
    // A line with no number has the one after that of the line before.
    const index = number.length > 0 ? parseConstant(number) : { number: this.nextIndex };
    if (isFault(index) || index.number < 0 || index.number >= LIMITS.songsPerFile) {
      const fault = isFault(index)
        ? index
        : { at: first, message: `An entry's number is 0 to ${LIMITS.songsPerFile - 1}.` };
      this.problems.add('error', fault.at, fault.message);
      return undefined;
    }
    this.nextIndex = index.number + 1;
    return {
      line: first.line,
      labels: [],
      mnemonic: { ...first, type: 'name', text: ENTRY_MNEMONIC },
      operands: parseOperands(tokens.slice(colon + 1), this.problems),
      endColumn: place.endColumn,
      entry: { index: index.number, name: isNamed ? first.text : undefined },
    };
  }
}

/** Puts the statements of a table's lines in order of their numbers, with an unused entry in each gap. */
export function withTableInOrder(
  { dialect }: Format,
  lines: readonly SourceLine[],
  statements: Statement[],
  problems: ProblemList,
): Statement[] {
  const tableLines = new Map(lines.flatMap((line) => (line.entry ? [[line.line, line] as const] : [])));
  if (!dialect.entryTable || tableLines.size === 0) return statements;
  const { unused } = dialect.entryTable;
  const table: (Statement | undefined)[] = [];
  const others = statements.filter((statement) => {
    const line = statement.line === undefined ? undefined : tableLines.get(statement.line);
    if (!line?.entry) return true;
    const { index } = line.entry;
    if (table[index]) problems.add('error', placeOfLine(line), `The table already has an entry ${index}.`);
    table[index] = statement;
    return false;
  });
  return [...Array.from(table, (entry) => entry ?? command(unused)), ...others];
}
