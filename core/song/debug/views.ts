import { clockTime, hexOffset } from '../../base/numbers';
import { RowDescriber } from '../../kit/listing/describe';
import { labelBefore, rowIndexAt } from '../../kit/listing/lookup';
import type { Row } from '../../model/listing';
import { WHOLE_SONG } from '../../model/trace';
import { musicalTime, ticksPerBeat } from '../../kit/sequencing/time';
import { effectsText } from '../trace/effect-text';
import type { Frame, Script } from '../analysis/stacks';
import type { Step } from '../trace/tracer';
import type { Debugger } from './debugger';
import { fieldsOf } from './inspector';
import { fieldName, type Moment } from './vocabulary';

/** A line of a thread's stack. */
export interface Place extends Readonly<Moment['place']> {
  readonly name: string;
}

/** A line of the Variables view. */
export interface Item {
  readonly name: string;
  /** Its meaning follows as a comment, so that the whole can be edited and given back. */
  readonly value: string;
  /** What reads it in a watch. */
  readonly expression?: string;
  readonly isSettable?: boolean;
}

export const SCOPES = ['Song', 'Track', 'Command'] as const;

const withMeaning = (value: string | number, meaning: string | undefined): string =>
  meaning ? `${value}  ; ${meaning}` : String(value);

function playText({ type, play, plays = type === 'call' ? 1 : Infinity }: Frame): string {
  if (plays === 1) return '';
  return Number.isFinite(plays) ? ` (play ${play} of ${plays})` : ` (play ${play})`;
}

/** Puts the place of a debugger into words. */
export class Views {
  /** Without the summary of the trace, a meaning tells of the command and not of all its runs. */
  private readonly describer: RowDescriber;

  constructor(private readonly subject: Debugger) {
    const { song, analysis } = subject;
    this.describer = new RowDescriber(song.format, song, { ...analysis.listing, trace: undefined });
  }

  threadName(thread: Script): string {
    if (typeof thread === 'string') return thread;
    return (
      this.subject.analysis.listing.tracks.find(({ index }) => index === thread)?.name ?? `Track ${thread}`
    );
  }

  /** The whole song first, then by track. */
  threads(): Script[] {
    const { history, now } = this.subject;
    const rankOf = (thread: Script): number =>
      thread === WHOLE_SONG ? -2 : (history.latest(thread, now.index)?.track ?? -1);
    return [...new Set([...history.threadsAt(now), now.script])].sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** From the innermost. A thread whose turn it is not stands on the command that it ran last. */
  stackOf(thread: Script): Place[] {
    const { history, now } = this.subject;
    const { script, track, offset, frame } = history.latest(thread, now.index) ?? now;
    const stack = [{ script, track, offset, frame, name: this.placeName(offset) }];
    for (let open = frame; open; open = open.outer) {
      const name = this.placeName(open.opener) + playText(open);
      stack.push({ script, track, offset: open.opener, frame: open.outer, name });
    }
    return stack;
  }

  items(scope: (typeof SCOPES)[number], place: Place): Item[] {
    if (scope === 'Song') return [...this.variables(), ...this.time()];
    return scope === 'Track' ? this.trackState(place) : this.command(place);
  }

  variables(): Item[] {
    const { analysis, state, vocabulary } = this.subject;
    return analysis.listing.variables.map(({ index }) => {
      const name = vocabulary.nameOf(index);
      const value = withMeaning(state.variables()[index], this.originOf(index));
      return { name, value, expression: name, isSettable: true };
    });
  }

  /** "3.2.12", or where there is no beat, "tick 96". */
  timeOf({ tick }: Pick<Step, 'tick'>): string {
    const { meter } = this.subject.analysis.performance;
    return ticksPerBeat(meter) > 0 ? musicalTime(meter, tick) : `tick ${tick}`;
  }

  private rowAt(offset: number): Row | undefined {
    const { listing } = this.describer;
    return listing.rows.at(rowIndexAt(listing, offset));
  }

  private placeName(offset: number): string {
    const row = this.rowAt(offset);
    const label = labelBefore(this.describer.listing, offset);
    return (
      [label?.name, row && this.describer.statement(row)].filter(Boolean).join(': ') || hexOffset(offset)
    );
  }

  private originOf(variable: number): string {
    const { state, history } = this.subject;
    const writer = state.writers.at(variable);
    const write = this.subject.writesSoFar().findLast((each) => each.variable === variable);
    if (write && (!writer || writer.index < history.firstFrom('tick', write.tick).index + write.after))
      return `set by you at ${this.timeOf(write)}`;
    return writer
      ? `set by ${this.threadName(writer.script)} at ${this.timeOf(writer)}`
      : 'as the song started';
  }

  private time(): Item[] {
    const { subject } = this;
    const { now, analysis } = subject;
    const clock = clockTime(subject.secondsOf(now), 2);
    const tick = { name: 'tick', value: withMeaning(now.tick, clock), expression: 'tick' };
    if (!(ticksPerBeat(analysis.performance.meter) > 0)) return [tick];
    const [bar, beat] = this.timeOf(now).split('.');
    return [{ name: 'bar', value: withMeaning(bar, `beat ${beat}`), expression: 'bar' }, tick];
  }

  private trackState({ script, track }: Place): Item[] {
    const { state } = this.subject;
    const own = typeof script === 'string' ? fieldsOf(state, script) : [];
    const ofTrack = fieldsOf(state, track).filter(([name]) => !own.some(([taken]) => taken === name));
    const itemOf = ([name, value]: readonly [string, string], setter?: number): Item => {
      const row = setter === undefined ? undefined : this.rowAt(setter);
      // A fade is put down to the note that it works on, which says nothing of the value.
      const isSetting = row && row.opcode.kind !== 'note' && row.values.includes(Number(value));
      const meaning = isSetting ? this.describer.meaning(row) : undefined;
      const brief = meaning
        ?.replace(/^[^:(]*: /, '')
        .replace(`${name} ${value} `, '')
        .replace(/^\((.*)\)$/, '$1');
      const expression = `${typeof script === 'number' ? `track${track}` : 'track'}.${fieldName(name)}`;
      return { name, value: withMeaning(value, brief === value ? undefined : brief), expression };
    };
    return [
      ...own.map((field) => itemOf(field)),
      ...ofTrack.map((field) => itemOf(field, state.setters.at(track)?.[field[0]])),
    ];
  }

  private command(place: Place): Item[] {
    const { now, state, vocabulary } = this.subject;
    const row = this.rowAt(place.offset);
    const isNow = place.script === now.script && place.offset === now.offset && place.frame === now.frame;
    return [
      { name: 'command', value: row ? this.describer.statement(row) : '' },
      { name: 'meaning', value: row ? this.describer.meaning(row) : '' },
      { name: 'outcome', value: isNow ? effectsText(state.effects, vocabulary.nameOf) : '' },
      { name: 'offset', value: hexOffset(place.offset), expression: 'offset' },
    ].filter(({ value }) => value !== '');
  }
}
