import { quoted } from '../../../base/quoted';
import { operandsOf } from '../../../kit/listing/commands';
import { InputError } from '../../../model/diagnostic';
import { opcodeNamed } from '../directives';
import { isLocalLabel, type LabelDefinition } from '../labels';
import { parseNote } from '../note-names';
import type { SourceLine } from '../parse';
import { isIncluded, type Place } from '../problems';
import { readSource, type Source, sourceLineAt } from '../source';
import { NAME_PATTERN, splitLines, type Token } from '../tokens';
import { type AnalysedText, type Position, touches } from './analysed-text';

/** A label's name where it is defined or used. */
export interface Mention {
  readonly token: Token;
  readonly definition: LabelDefinition;
}

function mentionsOn({ format, labels }: Source, line: SourceLine): Mention[] {
  const opcode = format && line.mnemonic && opcodeNamed(format, line.mnemonic.text, line.section);
  const mentions = line.labels.map((token) => ({ token, definition: labels.definedBy(token) }));
  line.operands.forEach(({ name }, index) => {
    if (!name) return;
    const isNote =
      opcode && operandsOf(opcode).at(index)?.syntax === 'key' && parseNote(name.text) !== undefined;
    if (!isNote)
      mentions.push({ token: name, definition: labels.resolve(name.text, name.line) ?? undefined });
  });
  return mentions.filter((mention): mention is Mention => mention.definition !== undefined);
}

function allMentions(source: Source): Mention[] {
  return source.lines.flatMap((line) => mentionsOn(source, line));
}

export function mentionAt(source: Source, position: Position): Mention | undefined {
  const line = sourceLineAt(source, position.line);
  return line && mentionsOn(source, line).find(({ token }) => touches(token, position));
}

/** Where a label is used, in the order of the text. */
export function usesOf(source: Source, label: LabelDefinition): Token[] {
  return allMentions(source).flatMap(({ token, definition }) =>
    definition === label && token !== label.token ? token : [],
  );
}

/** By mention, which label it means. */
function bindingsOf(source: Source): string {
  const numbers = new Map(source.labels.definitions.map((definition, index) => [definition, index]));
  return allMentions(source)
    .map(({ definition }) => numbers.get(definition))
    .join();
}

/** The places to write a label's new name. Throws InputError if the text would then mean something else. */
export function renamePlaces(
  { text, source, options }: AnalysedText,
  label: LabelDefinition,
  name: string,
): Place[] {
  if (!new RegExp(`^${NAME_PATTERN}$`, 'u').test(name)) {
    throw new InputError('A label starts with a letter or "_", and goes on in letters and digits.');
  }
  const places = [label.token, ...usesOf(source, label)].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
  if (places.some((token) => isIncluded(token) || token.isExpanded))
    throw new InputError(
      'This label is named in an included file or a "#define", so it has to be renamed by hand.',
    );
  const lines = splitLines(text);
  for (const { line, column, endColumn } of places.toReversed()) {
    lines[line] = lines[line].slice(0, column) + name + lines[line].slice(endColumn);
  }
  if (bindingsOf(readSource(lines.join('\n'), options)) === bindingsOf(source)) return places;
  const rival = source.labels.definitions.find((each) => each !== label && each.token.text === name);
  throw new InputError(
    rival
      ? `${quoted(name)} is already defined on line ${rival.token.line + 1}.`
      : `With the name ${quoted(name)}, some lines would point elsewhere than they do now.`,
  );
}

/** A label and the lines up to the next of its rank. */
export interface Section {
  readonly token: Token;
  lastLine: number;
  /** Those of the local labels in it. */
  readonly children: Section[];
}

export function outline({ lines }: Source): Section[] {
  const sections: Section[] = [];
  let global: Section | undefined;
  let local: Section | undefined;
  for (const { line, labels } of lines.filter((each) => !isIncluded(each))) {
    for (const token of labels) {
      const section = { token, lastLine: line, children: [] };
      const isLocal = isLocalLabel(token.text);
      (isLocal && global ? global.children : sections).push(section);
      [global, local] = isLocal ? [global, section] : [section, undefined];
    }
    if (global) global.lastLine = line;
    if (local) local.lastLine = line;
  }
  return sections;
}

export function foldingRanges(source: Source): [firstLine: number, lastLine: number][] {
  return outline(source)
    .flatMap((section) => [section, ...section.children])
    .filter(({ token, lastLine }) => lastLine > token.line)
    .map(({ token, lastLine }) => [token.line, lastLine]);
}
