import { lastAtMost } from '../../../base/lookup';
import { U16BE, U8 } from '../../../kit/listing/codecs';
import { ALIGN } from '../../../kit/listing/commands';
import { command } from '../../../kit/statements/statements';
import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import type { Argument, CommandStatement, Layout, Report, Statement } from '../../../model/program';
import { isChannelEvent } from '../opcodes';
import { LONGEST_NOTE_TICKS, NOTE } from '../opcodes/events';
import { END, type Extended, EXTENDS, INVALID, LOOP, REFERENCE } from '../opcodes/flow';
import { LONGEST_WRITTEN_TICKS } from '../opcodes/operands';
import type { SongStatements } from './statements';

const LONGEST_FIRST = [...EXTENDS].reverse();
const NOTE_GATE = 3;

const isPastByte = ({ value }: Argument): boolean => value > U8.max;

/** An event, behind the extends that its gate and step need. */
export function withExtends(event: CommandStatement): CommandStatement[] {
  const most = event.opcode === NOTE ? LONGEST_NOTE_TICKS : U8.max;
  const args = [...event.args];
  const added: CommandStatement[] = [];
  const shorten = (index: number, what: Extended): void => {
    let { value } = args[index];
    if (value <= most || value > LONGEST_WRITTEN_TICKS) return;
    for (const { of, ticks, opcode } of LONGEST_FIRST) {
      for (; of === what && value > most && value >= ticks; value -= ticks) {
        added.push({ ...command(opcode), line: event.line });
      }
    }
    args[index] = { ...args[index], value };
  };
  shorten(args.length - 1, 'step');
  if (event.opcode === NOTE) shorten(NOTE_GATE, 'gate');
  return added.length === 0 ? [event] : [...added, { ...event, args }];
}

function addExtends(statements: readonly Statement[]): Statement[] {
  const result: Statement[] = [];
  for (const statement of statements) {
    const isTimed =
      statement.type === 'command' && (statement.opcode === LOOP || isChannelEvent(statement.opcode));
    // Past the size limit the file is refused anyway, so nothing more need be added.
    if (isTimed && statement.args.some(isPastByte) && result.length <= LIMITS.sequenceBytes)
      result.push(...withExtends(statement));
    else result.push(statement);
  }
  return result;
}

/** Turns the labels of one song's references into offsets and counts. */
class ReferenceResolver {
  private readonly labels = new Map<string, number>();
  /** Indexes of statements: those that a reference counts, and those that it must not cover. */
  private readonly events: number[] = [];
  private readonly obstacles: number[] = [];

  constructor(
    private readonly statements: readonly Statement[],
    private readonly report: Report,
  ) {
    statements.forEach((statement, index) => {
      if (statement.type === 'label') this.labels.set(statement.name, index);
      else if (isChannelEvent(statement.opcode)) this.events.push(index);
      else if ([REFERENCE, LOOP, END, INVALID].includes(statement.opcode)) this.obstacles.push(index);
    });
  }

  /** No command for a stretch without events, and several for one with more than a count can hold. */
  resolve(reference: CommandStatement, eventStart: Statement): CommandStatement[] {
    const [start, end] = reference.args;
    const first = start.label === undefined ? undefined : this.labels.get(start.label);
    const offsetOf = (place: string | Statement, extra: number): Argument => ({
      value: 0,
      derive: (layout) => referenceOffset(layout, place, extra, eventStart),
    });
    if (start.label !== undefined && first === undefined) {
      return this.refuse(reference, `"${start.label}" is not a label among this song's events.`);
    }
    const startArgument = start.label === undefined ? start : offsetOf(start.label, start.value);
    if (end.label === undefined) return [{ ...reference, args: [startArgument, end] }];

    const last = this.labels.get(end.label);
    if (last === undefined)
      return this.refuse(reference, `"${end.label}" is not a label among this song's events.`);
    if (first === undefined || start.value !== 0 || end.value !== 0) {
      return this.refuse(
        reference,
        'Give this reference two plain labels: its first event, and the one after its last.',
      );
    }
    if (last < first)
      return this.refuse(reference, 'The second label of a reference must come after its first.');
    const countBefore = (indexes: number[], index: number): number => lastAtMost(indexes, index, Number) + 1;
    const [from, to] = [countBefore(this.events, first), countBefore(this.events, last)];
    if (from === to) return [];
    if (countBefore(this.obstacles, first) !== countBefore(this.obstacles, this.events[to - 1])) {
      const message = `The passage at ${start.label ?? ''} is replayed, so it cannot hold a reference, a loop marker or an end.`;
      return this.refuse(reference, message);
    }
    const parts = [{ ...reference, args: [startArgument, { value: Math.min(U8.max, to - from) }] }];
    for (let event = from + U8.max; event < to && parts.length < MOST_PARTS; event += U8.max) {
      const resume = offsetOf(this.statements[this.events[event - 1]], this.sizeOfEvent(event - 1));
      const args = [resume, { value: Math.min(U8.max, to - event) }];
      parts.push({ type: 'command', opcode: REFERENCE, args, line: reference.line });
    }
    return parts;
  }

  /** Every part of a channel event's layout is one byte. */
  private sizeOfEvent(event: number): number {
    const statement = this.statements[this.events[event]];
    return statement.type === 'command' ? statement.opcode.layout.length : 0;
  }

  private refuse(reference: CommandStatement, message: string): CommandStatement[] {
    this.report(reference, message);
    return [];
  }
}

/** So many parts reach past what a reference can address, which the last of them then reports. */
const MOST_PARTS = 100;

function referenceOffset(
  layout: Layout,
  place: string | Statement,
  extra: number,
  eventStart: Statement,
): number {
  const offset = layout.offsetOf(place) + extra - layout.offsetOf(eventStart);
  if (offset > U16BE.max)
    throw new InputError("A reference can reach only the first 64 KiB of its song's events.");
  return offset;
}

/**
 * A song's events as they are stored: with extends for long gates and steps, and with references resolved.
 * The first statement stores nothing, and marks the place from which references count.
 */
export function expandEvents(
  { body, labelsBelow }: Pick<SongStatements, 'body' | 'labelsBelow'>,
  report: Report,
): Statement[] {
  const eventStart = command(ALIGN, 1);
  const statements = addExtends(body);
  const resolver = new ReferenceResolver([...statements, ...labelsBelow], report);
  const result: Statement[] = [eventStart];
  for (const statement of statements) {
    const isReference = statement.type === 'command' && statement.opcode === REFERENCE;
    if (!isReference) result.push(statement);
    else if (result.length <= LIMITS.sequenceBytes) result.push(...resolver.resolve(statement, eventStart));
  }
  return result;
}
