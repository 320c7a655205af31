import { DATA, operandsOf } from '../../../kit/listing/commands';
import { command, commandsOf } from '../../../kit/statements/statements';
import type { Opcode } from '../../../model/opcode';
import type { Argument, CommandStatement, Dialect, Report, Statement } from '../../../model/program';
import { CHANNEL_COUNT, type Encoding, type HeaderShape, type TrackOpcode } from '../layout/encoding';
import { shapeOfType } from '../layout/header';
import { type HeaderFields, SCORE_TYPE } from '../layout/header-fields';

/** The values that the file stores for a statement, if it came from a row. */
type RowValues = (statement: Statement) => readonly number[] | undefined;

const MOST_TRACKS = 255;
/** Names the first command. No text can spell it. */
const FIRST_COMMAND = '@commands';

const isCommand = (statement: Statement): statement is CommandStatement => statement.type === 'command';
const isHeader = (statement: Statement): boolean =>
  isCommand(statement) && statement.opcode.kind === 'header';
const placeOf = ({ label, value }: Argument): string => `${label ?? ''}+${value}`;

/** Whether an argument names a track by a label. */
function namesTrack({ opcode, args }: CommandStatement, index: number): boolean {
  return args[index].label !== undefined && operandsOf(opcode).at(index)?.syntax === 'address';
}

function mapTracks(
  statement: Statement,
  rewrite: (argument: Argument, index: number) => Argument,
): Statement {
  if (!isCommand(statement)) return statement;
  const args = statement.args.map((argument, index) =>
    namesTrack(statement, index) ? rewrite(argument, index) : argument,
  );
  return args.some((argument, index) => argument !== statement.args[index])
    ? { ...statement, args }
    : statement;
}

/** The length of the data after a statement, if it is the start of a data block. */
function dataLength(statements: readonly Statement[], index: number): number | undefined {
  const statement = statements[index];
  if (!isCommand(statement) || (statement.opcode as TrackOpcode).flow !== 'data') return undefined;
  let length = 0;
  for (let next = index + 1; next < statements.length; next++) {
    const data = statements[next];
    if (!isCommand(data) || data.opcode !== DATA) break;
    length += data.args.length;
  }
  return length;
}

/** The address entries of a text, and the numbers that they give to labels. */
class TrackTable {
  private readonly numbers = new Map<string, number>();
  readonly entries: CommandStatement[] = [];

  constructor(
    private readonly address: Opcode,
    statements: readonly Statement[],
  ) {
    for (const entry of commandsOf(statements, address)) this.add(entry);
  }

  /** A place that has no entry gets one. */
  numberOf(place: Argument, user?: Statement): number {
    const { label, value } = place;
    return (
      this.numbers.get(placeOf(place)) ??
      this.add({ type: 'command', opcode: this.address, args: [{ label, value }], line: user?.line })
    );
  }

  private add(entry: CommandStatement): number {
    const place = placeOf(entry.args[0]);
    if (!this.numbers.has(place)) this.numbers.set(place, this.entries.length);
    return this.entries.push(entry) - 1;
  }
}

/** The score type that a text has unless it gives one. */
function impliedType({ entries, address }: HeaderFields, statements: readonly Statement[]): number {
  if (commandsOf(statements, entries).length > 0) return SCORE_TYPE.full;
  const needsTable = ({ opcode, args }: CommandStatement): boolean =>
    opcode === address || args.some(({ label }) => label !== undefined);
  return statements.filter(isCommand).some(needsTable) ? SCORE_TYPE.mono : SCORE_TYPE.minimal;
}

function condense({ fields }: Encoding, statements: readonly Statement[], valuesOf: RowValues): Statement[] {
  const table = new TrackTable(fields.address, statements);
  const workedOut = new Map([
    [fields.type, impliedType(fields, statements)],
    [fields.count, table.entries.length],
    [fields.channelCount, CHANNEL_COUNT],
  ]);
  return statements.flatMap((statement, index): Statement[] => {
    if (!isCommand(statement) || statement.opcode === fields.address) return [statement];
    const [{ value, width } = { value: NaN }] = statement.args;
    if (workedOut.get(statement.opcode) === value) return [];
    if (dataLength(statements, index) === value && !width) return [{ ...statement, args: [] }];
    // Where two tracks start at one place, its label means the first, so the other keeps its number.
    const unambiguous = (argument: Argument, operand: number): Argument => {
      const stored = valuesOf(statement)?.[operand];
      return stored === undefined || stored === table.numberOf(argument) ? argument : { value: stored };
    };
    return [mapTracks(statement, unambiguous)];
  });
}

class Expansion {
  private readonly fields: HeaderFields;
  private readonly table: TrackTable;
  private readonly type: CommandStatement;
  private readonly shape: HeaderShape;

  constructor(
    encoding: Encoding,
    private readonly statements: readonly Statement[],
    private readonly report: Report,
  ) {
    const { fields } = encoding;
    this.fields = fields;
    this.table = new TrackTable(fields.address, statements);
    this.type = this.single(fields.type) ?? command(fields.type, impliedType(fields, statements));
    this.shape = encoding.shape ?? shapeOfType(this.type.args[0].value);
  }

  expand(): Statement[] {
    const { fields, shape, statements, table } = this;
    if (shape.table && !shape.entries && table.entries.length === 0) {
      table.numberOf({ label: FIRST_COMMAND, value: 0 });
    }
    const channels = this.entries();
    this.numberUnlistedTracks(channels);
    const entries = channels.map((statement) => this.withTrackNumbers(statement));
    const body = statements.flatMap((statement, index) => {
      if (isHeader(statement)) return [];
      const length = isCommand(statement) && statement.args.length === 0 && dataLength(statements, index);
      return typeof length === 'number'
        ? { ...statement, args: [{ value: length }] }
        : this.withTrackNumbers(statement);
    });
    if (!shape.table && table.entries.length > 0) {
      this.report(table.entries[0], `This kind of sound effect has no ${fields.noun} table.`);
    }
    return [
      ...(shape.typed ? [this.type] : []),
      ...(shape.table ? this.tableStatements() : []),
      ...entries,
      { type: 'label', name: FIRST_COMMAND },
      ...body,
    ];
  }

  private single(opcode: Opcode): CommandStatement | undefined {
    const found = commandsOf(this.statements, opcode);
    if (found.length > 1) this.report(found[1], `There can be only one "${opcode.mnemonic}".`);
    return found.at(0);
  }

  private entries(): CommandStatement[] {
    const { fields, shape } = this;
    const given = this.single(fields.entries);
    if (!shape.entries) {
      if (given) this.report(given, 'A sound effect has one channel, which starts with pattern 0.');
      return [];
    }
    if (!given) {
      const message = `A "${fields.entries.mnemonic}" line must name the first ${fields.noun} of each of the four channels.`;
      this.report(this.statements.at(0) ?? this.type, message);
      return [];
    }
    if (!shape.typed) return [given];
    return [this.single(fields.channelCount) ?? command(fields.channelCount, CHANNEL_COUNT), given];
  }

  /**
   * Labels without an entry are numbered in the order of the text. But the released player cannot call track 0
   * from a channel's first track, so that number goes to one of the first tracks.
   */
  private numberUnlistedTracks(channels: readonly CommandStatement[]): void {
    const { statements, table } = this;
    const positions = new Map(statements.map((each, index) => [isCommand(each) ? '' : each.name, index]));
    const usesIn = (users: readonly Statement[]): [place: Argument, user: Statement][] =>
      users
        .filter(isCommand)
        .flatMap((user) =>
          user.args
            .filter((_, index) => namesTrack(user, index))
            .map((place): [Argument, Statement] => [place, user]),
        )
        .sort(([a], [b]) => (positions.get(a.label ?? '') ?? 0) - (positions.get(b.label ?? '') ?? 0));
    const firstTrack = table.entries.length === 0 ? usesIn(channels).slice(0, 1) : [];
    for (const [place, user] of [...firstTrack, ...usesIn(statements)]) table.numberOf(place, user);
  }

  private withTrackNumbers(statement: Statement): Statement {
    return mapTracks(statement, (place) => ({ value: this.table.numberOf(place, statement) }));
  }

  private tableStatements(): CommandStatement[] {
    const { count, noun, origin } = this.fields;
    const { entries } = this.table;
    const given = this.single(count);
    if (given && given.args[0].value !== entries.length) {
      this.report(given, `The count follows from the table, which has ${entries.length} entries.`);
    }
    if (entries.length > MOST_TRACKS) {
      this.report(entries[MOST_TRACKS], `A song can have at most ${MOST_TRACKS} ${noun}s.`);
    }
    const addresses = entries.map((entry): CommandStatement => {
      const { label, value } = entry.args[0];
      if (label === undefined || origin === 'file') return entry;
      const derive: Argument['derive'] = (layout) =>
        layout.offsetOf(label) + value - layout.offsetOf(FIRST_COMMAND);
      return { ...entry, args: [{ label, value, derive }] };
    });
    return [given ?? command(count, Math.min(entries.length, MOST_TRACKS)), ...addresses];
  }
}

/**
 * Text names tracks by their labels. Disassembly keeps the table, since the numbering matters to the player,
 * but a person may leave it out.
 */
export function dialectOf(encoding: Encoding, extension: string, template: string): Dialect {
  return {
    extension,
    template,
    condense: (statements, { rows }) =>
      condense(encoding, statements, ({ row }) => (row === undefined ? undefined : rows[row].values)),
    expand: (statements, report) => new Expansion(encoding, statements, report).expand(),
  };
}
