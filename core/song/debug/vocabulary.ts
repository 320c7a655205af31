import { decimal } from '../../base/numbers';
import { quoted } from '../../base/quoted';
import { InputError } from '../../model/diagnostic';
import type { VariableInfo } from '../../model/listing';
import type { Song } from '../../model/song';
import type { Analysis } from '../analysis/analyse';
import { ticksPerBeat } from '../../kit/sequencing/time';
import { numberedName } from '../trace/effect-text';
import type { Frame } from '../analysis/stacks';
import type { Step } from '../trace/tracer';
import { type Expression, parseExpression, type Value } from './expression';
import { fieldsOf, type Readable } from './inspector';

/** What an expression is about: the time of `now`, and a place in the stack of one thread. */
export interface Moment {
  readonly now: Step;
  readonly place: Pick<Step, 'script' | 'track' | 'offset' | 'frame'>;
  readonly state: Readable;
}

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_]*$/u;

export function depthOf(frame: Frame | undefined): number {
  return frame ? 1 + depthOf(frame.outer) : 0;
}

/** "returns to" is `track.returns_to`. */
export function fieldName(field: string): string {
  return field.toLowerCase().replace(/\W+/g, '_');
}

function fieldValue(fields: ReturnType<typeof fieldsOf>, name: string): Value {
  const text = fields.find(([field]) => fieldName(field) === name)?.[1];
  if (text === 'true' || text === 'false') return text === 'true';
  return text !== undefined && /^[+-]?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

export function valueText(value: Value): string {
  if (value === undefined || Number.isNaN(value)) return 'not set';
  return typeof value === 'number' ? decimal(value, 3) : String(value);
}

/** The names that expressions can use in one song. */
export class Vocabulary {
  private readonly words = new Map<string, Expression<Moment>>();
  private readonly variables = new Map<string, VariableInfo>();

  constructor(
    { format }: Song,
    private readonly analysis: Analysis,
  ) {
    const { listing, performance } = analysis;
    const { words, variables } = this;
    // Of two with one name, the later counts.
    for (const { name, offset } of listing.labels) words.set(name, () => offset);
    for (const variable of listing.variables) {
      if (IDENTIFIER.test(variable.name)) variables.set(variable.name, variable);
    }
    for (const variable of listing.variables) variables.set(numberedName(variable.index), variable);
    for (const [name, { index }] of variables) words.set(name, ({ state }) => state.variables?.()[index]);
    words.set('tick', ({ now }) => now.tick);
    words.set('seconds', ({ now }) => now.sample / format.audio.sampleRate);
    words.set('track', ({ place }) => place.track);
    words.set('offset', ({ place }) => place.offset);
    words.set('depth', ({ place }) => depthOf(place.frame));
    words.set('play', ({ place }) => place.frame?.play ?? 1);
    const { meter } = performance;
    if (!(ticksPerBeat(meter) > 0)) return;
    const beatsBefore = ({ tick }: Step): number => Math.floor(tick / ticksPerBeat(meter));
    words.set('bar', ({ now }) => Math.floor(beatsBefore(now) / meter.beatsPerBar) + 1);
    words.set('beat', ({ now }) => (beatsBefore(now) % meter.beatsPerBar) + 1);
  }

  get names(): string[] {
    return [...this.words.keys()];
  }

  variableNamed(name: string): VariableInfo | undefined {
    return this.variables.get(name);
  }

  /** The name that the user has given to a variable, or else `varN`. */
  readonly nameOf = (variable: number): string =>
    [...this.variables].find(([, { index }]) => index === variable)?.[0] ?? numberedName(variable);

  /** Throws InputError. */
  parse(text: string): Expression<Moment> {
    return parseExpression(text, (name) => this.words.get(name) ?? this.field(name));
  }

  /** A message with expressions in braces. Throws InputError. */
  parseMessage(text: string): (moment: Moment) => string {
    const parts = text
      .split(/\{([^{}]*)\}/)
      .map((part, at) => (at % 2 === 0 ? () => part : this.parse(part)));
    return (moment) => parts.map((part) => valueText(part(moment))).join('');
  }

  private field(name: string): Expression<Moment> {
    const match = /^track(\d*)\.(\w+)$/.exec(name);
    if (!match) throw new InputError(this.faultOf(name));
    const [, number, field] = [match[0], match[1], fieldName(match[2])];
    if (number === '') {
      return ({ state, place }) =>
        fieldValue(fieldsOf(state, place.script), field) ?? fieldValue(fieldsOf(state, place.track), field);
    }
    const track = Number(number);
    if (!this.analysis.listing.tracks.some(({ index }) => index === track))
      throw new InputError(`The song has no track ${number}.`);
    return ({ state }) => fieldValue(fieldsOf(state, track), field);
  }

  private faultOf(name: string): string {
    if (name === 'bar' || name === 'beat') return 'This format has no bars or beats. Use tick or seconds.';
    if (/^var\d+$/.test(name)) return `The song does not use ${name}.`;
    const time = this.words.has('bar') ? 'bar, beat, tick' : 'tick';
    const known = [...[...this.variables.keys()].slice(0, 3), time, 'seconds, track.volume or a label'];
    return `Nothing is named ${quoted(name)}. Try ${known.join(', ')}.`;
  }
}
