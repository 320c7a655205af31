import { hexOffset, plural } from '../../../base/numbers';
import { settingsOf } from '../../../kit/formats';
import { DATA, operandsOf } from '../../../kit/listing/commands';
import { explain } from '../../../kit/listing/describe';
import { rowIndexAt } from '../../../kit/listing/lookup';
import { type Format } from '../../../model/format';
import type { ValueContext } from '../../../model/opcode';
import type { CommandStatement } from '../../../model/program';
import { looseSong } from '../../../model/song';
import { type Documentation, documentOpcode } from '../../reading/documentation';
import { FORMAT, opcodeNamed } from '../directives';
import { documentationText, escapeMarkdown } from '../documentation-text';
import { placeOfLine, type SourceLine } from '../parse';
import { isIncluded, type Place, ProblemList } from '../problems';
import { StatementReader } from '../read-statements';
import { sourceLineAt } from '../source';
import { type AnalysedText, type Position, touches } from './analysed-text';
import { type Mention, mentionAt, usesOf } from './symbols';

export interface Hover {
  readonly place: Place;
  readonly markdown: string;
}

function labelText({ source, assembly }: AnalysedText, { definition }: Mention): string {
  const { text, line } = definition.token;
  const offset = assembly.lineOffsets.at(line);
  const place = isIncluded(definition.token)
    ? 'a line of an included file'
    : `line ${line + 1}${offset === undefined ? '' : `, offset ${hexOffset(offset)}`}`;
  return `**${escapeMarkdown(text)}** · Label on ${place}, used ${plural(usesOf(source, definition).length, 'time')}`;
}

/** The beat comes from the assembled file. While there is none, only a format with a fixed beat has one. */
function contextOf({ assembly, listing }: AnalysedText, format: Format, line: number): ValueContext {
  const song = looseSong(format, assembly.bytes ?? new Uint8Array());
  const row = listing?.rows.at(rowIndexAt(listing, assembly.lineOffsets.at(line) ?? 0));
  const ticksPerQuarter =
    row && row.opcode !== DATA ? row.ticksPerQuarter : format.meter(song).ticksPerQuarter;
  return { ticksPerQuarter, settings: settingsOf(format, song) };
}

/** Undefined if the line has an error. */
function commandOn({ source }: AnalysedText, format: Format, line: SourceLine): CommandStatement | undefined {
  const problems = new ProblemList();
  const statement = new StatementReader(format, source.labels, problems, source.lacksInclude)
    .read([line])
    .at(-1);
  const isSound = problems.errorCount === 0 && !line.operands.some(({ broken }) => broken);
  return isSound && statement?.type === 'command' ? statement : undefined;
}

function documentCommand(
  { opcode, args }: CommandStatement,
  context: ValueContext,
  focus: number,
): Documentation {
  const general = documentOpcode(opcode);
  if (opcode === DATA) return general;
  const operands = operandsOf(opcode).map(({ show }, index) => {
    const argument = args.at(index);
    const meant = argument && argument.label === undefined ? show?.(argument.value, context) : undefined;
    const written = argument && (argument.label?.replace(/@.*/, '') ?? String(argument.value));
    const value = meant && meant !== written ? `${written ?? ''} = ${meant}` : written;
    return { ...general.operands[index], value, focused: index === focus };
  });
  const isPlain = args.length === operands.length && args.every(({ label }) => label === undefined);
  const values = args.map(({ value }) => value);
  return { ...general, operands, meaning: isPlain ? explain(opcode, values, context) : undefined };
}

export function hoverAt(analysed: AnalysedText, position: Position): Hover | undefined {
  const { source } = analysed;
  const mention = mentionAt(source, position);
  if (mention) return { place: mention.token, markdown: labelText(analysed, mention) };

  const { format } = source;
  const line = sourceLineAt(source, position.line);
  if (!format || !line?.mnemonic || !touches(placeOfLine(line), position)) return undefined;
  const opcode = opcodeNamed(format, line.mnemonic.text, line.section);
  if (!opcode) return undefined;
  const focus = line.operands.findIndex((operand) => touches(operand, position));
  const command = commandOn(analysed, format, line);
  const documentation = command
    ? documentCommand(command, contextOf(analysed, format, line.line), focus)
    : { ...documentOpcode(opcode), ...(opcode === FORMAT && { meaning: format.name, operands: [] }) };
  const place =
    focus >= 0 ? line.operands[focus] : touches(line.mnemonic, position) ? line.mnemonic : placeOfLine(line);
  return { place, markdown: documentationText(documentation) };
}
