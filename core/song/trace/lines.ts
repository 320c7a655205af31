import { kept } from '../../base/cache';
import { RowDescriber } from '../../kit/listing/describe';
import { rowIndexAt } from '../../kit/listing/lookup';
import type { Song } from '../../model/song';
import type { Analysis } from '../analysis/analyse';
import { effectsText } from './effect-text';
import { type Effect, type Step, Tracer } from './tracer';

export interface TraceLine {
  readonly tick: number;
  readonly track: number;
  readonly offset: number;
  /** Assembly text. */
  readonly command: string;
  readonly outcome: string;
}

interface Entry {
  readonly step: Step;
  readonly effects: Effect[];
  readonly errors: string[];
}

/** The commands that make up an analysed performance, in the order run. Only one tick's are held at a time. */
export function* traceLines(song: Song, { listing, performance }: Analysis): Generator<TraceLine> {
  const describer = new RowDescriber(song.format, song, listing);
  const texts = new Map<number, string>();
  const textAt = (offset: number): string => {
    const row = listing.rows.at(rowIndexAt(listing, offset));
    if (!row) return '';
    const into = offset - row.offset;
    return describer.statement(row) + (into > 0 ? ` ; from byte ${into} of this row` : '');
  };

  const entries: Entry[] = [];
  const tracer = new Tracer(song, {
    step(step) {
      if (step.kind === 'end') return;
      const before = entries.at(-1)?.step;
      const isOfLastCommand = before?.offset === step.offset && before.script === step.script;
      if (step.kind === 'command' || !isOfLastCommand) entries.push({ step, effects: [], errors: [] });
      if (step.reason !== undefined) entries.at(-1)?.errors.push(`error: ${step.reason}`);
    },
    effect: (effect) => entries.at(-1)?.effects.push(effect),
  });

  const horizon = performance.ending === 'ends' ? Infinity : performance.endTick;
  while (tracer.sequencer.tick < horizon && tracer.advance()) {
    for (const { step, effects, errors } of entries.splice(0)) {
      const { tick, track, offset } = step;
      if (tick >= horizon) return;
      const outcome = [effectsText(effects), ...errors].filter(Boolean).join('; ');
      yield { tick, track, offset, command: kept(texts, offset, () => textAt(offset)), outcome };
    }
  }
}
