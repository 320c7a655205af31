import { kept } from '../../base/cache';
import { lastAtMost } from '../../base/lookup';
import { InputError } from '../../model/diagnostic';
import type { Song } from '../../model/song';
import { type Effect, type Step, Tracer } from '../trace/tracer';
import { BOUNDS } from './history';
import type { Moment, Vocabulary } from './vocabulary';

/** What narrows a breakpoint down, as the user wrote it. */
export interface Terms {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

export type Access = 'read' | 'write';

export type Trigger =
  { readonly offset: number } | { readonly variable: number; readonly accesses: readonly Access[] };

export interface Breakpoint extends Terms {
  readonly id: number;
  readonly trigger: Trigger;
}

/** A step at which there is a reason to stop, or something to log. */
export interface Hit {
  readonly index: number;
  readonly kind: 'breakpoint' | 'data' | 'fault' | 'log';
  readonly id?: number;
  readonly text?: string;
}

interface Test {
  /** Call it once for each time that the breakpoint is reached, in order. */
  passes(moment: Moment): boolean;
  readonly message?: (moment: Moment) => string;
}

const COUNT_TESTS: Readonly<Record<string, (count: number, wanted: number) => boolean>> = {
  '==': (count, wanted) => count === wanted,
  '>=': (count, wanted) => count >= wanted,
  '>': (count, wanted) => count > wanted,
  '<=': (count, wanted) => count <= wanted,
  '<': (count, wanted) => count < wanted,
  '%': (count, wanted) => count % wanted === 0,
};

function countTest(text: string): (count: number) => boolean {
  const match = /^\s*(==|>=|>|<=|<|%|)\s*([1-9]\d*)\s*$/.exec(text);
  if (!match) throw new InputError('Write a hit count as 3, or >= 3, or % 4 for every fourth time.');
  return (count) => COUNT_TESTS[match[1] || '=='](count, Number(match[2]));
}

function testOf({ condition, hitCondition, logMessage }: Terms, vocabulary: Vocabulary): Test {
  const holds = condition?.trim() ? vocabulary.parse(condition) : () => true;
  const isCounted = hitCondition?.trim() ? countTest(hitCondition) : () => true;
  let count = 0;
  return {
    passes: (moment) => Boolean(holds(moment)) && isCounted(++count),
    message: logMessage ? vocabulary.parseMessage(logMessage) : undefined,
  };
}

/** What is wrong with a breakpoint's terms, if anything. */
export function faultOfTerms(terms: Terms, vocabulary: Vocabulary): string | undefined {
  try {
    testOf(terms, vocabulary);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

type Armed = Breakpoint & { readonly test: Test };

/**
 * Finds where breakpoints are hit, with a run of its own that goes only as far as it is asked to. It counts from the
 * song's start, so a hit is the same whichever way it is come to.
 */
export class HitFinder {
  private readonly hits: Hit[] = [];
  private readonly byOffset = new Map<number, Armed[]>();
  private readonly byVariable = new Map<number, Armed[]>();
  private readonly tracer: Tracer;

  /** Breakpoints with faulty terms are left out. */
  constructor(
    song: Song,
    private readonly vocabulary: Vocabulary,
    breakpoints: readonly Breakpoint[],
  ) {
    for (const breakpoint of breakpoints.filter((each) => !faultOfTerms(each, vocabulary))) {
      const { trigger } = breakpoint;
      const [map, key] =
        'offset' in trigger ? [this.byOffset, trigger.offset] : [this.byVariable, trigger.variable];
      kept(map, key, () => []).push({ ...breakpoint, test: testOf(breakpoint, vocabulary) });
    }
    const effect = (told: Effect, step: Step): void => this.watch(told, step);
    this.tracer = new Tracer(song, { step: (step) => this.reach(step), effect }, BOUNDS);
  }

  /** How many steps it has been through. */
  get progress(): number {
    return this.tracer.count;
  }

  /** Those after one index, up to and with another, in order. It runs no further than they are taken. */
  *between(after: number, through: number): Generator<Hit> {
    const { hits, tracer } = this;
    while (tracer.count <= after && tracer.advance());
    for (let next = lastAtMost(hits, after, ({ index }) => index) + 1; ; next++) {
      while (next >= hits.length && tracer.count <= through && tracer.advance());
      if (next >= hits.length || hits[next].index > through) return;
      yield hits[next];
    }
  }

  private reach(step: Step): void {
    if (step.kind === 'fault') this.hits.push({ index: step.index, kind: 'fault' });
    if (step.kind !== 'command') return;
    for (const breakpoint of this.byOffset.get(step.offset) ?? []) this.try(breakpoint, step, 'breakpoint');
  }

  private watch(effect: Effect, step: Step): void {
    if (effect.type !== 'read' && effect.type !== 'write') return;
    const { type, variable, value } = effect;
    for (const breakpoint of this.byVariable.get(variable) ?? []) {
      if (!('accesses' in breakpoint.trigger && breakpoint.trigger.accesses.includes(type))) continue;
      const name = this.vocabulary.nameOf(variable);
      this.try(
        breakpoint,
        step,
        'data',
        type === 'write' ? `About to set ${name} to ${value}` : `About to read ${name}`,
      );
    }
  }

  private try({ id, test }: Armed, step: Step, kind: Hit['kind'], text?: string): void {
    const { index } = step;
    const moment = { now: step, place: step, state: this.tracer.sequencer };
    try {
      if (!test.passes(moment)) return;
      this.hits.push(
        test.message ? { index, kind: 'log', id, text: test.message(moment) } : { index, kind, id, text },
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.hits.push({ index, kind, id, text: `The breakpoint cannot be worked out. ${error.message}` });
    }
  }
}
