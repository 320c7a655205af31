import type { TickRange } from '../../../kit/sequencing/track-loops';
import type { Notices } from '../stage/notices';
import { markOf } from './text';
import type { MidiEvent } from './track';

type Test = (event: MidiEvent) => boolean;

interface Convention {
  readonly name: string;
  readonly starts: Test;
  readonly ends: Test;
  /** Its start means something else unless an end follows. */
  readonly needsBoth?: boolean;
}

const mark =
  (pattern: RegExp): Test =>
  (event) =>
    pattern.test(markOf(event));
const control =
  (number: number): Test =>
  (event) =>
    event.type === 'control' && event.number === number;

/** The first that a file has counts. */
const CONVENTIONS: readonly Convention[] = [
  { name: 'loopStart and loopEnd', starts: mark(/^loop[ _]?start$/), ends: mark(/^loop[ _]?end$/) },
  { name: '[ and ]', starts: mark(/^\[$/), ends: mark(/^\]$/) },
  { name: 'CC 116 and CC 117', starts: control(116), ends: control(117) },
  { name: 'CC 110 and CC 111', starts: control(110), ends: control(111), needsBoth: true },
  { name: 'CC 111', starts: control(111), ends: () => false },
];

/** Ordinary files use these for breath and the foot pedal, so they count only on request. */
const TOUHOU: Convention = { name: 'CC 2 and CC 4', starts: control(2), ends: control(4) };

export const LOOP_CONTROLLERS: readonly number[] = [110, 111, 116, 117];

/** The loop that a file's events mark. A start with no end loops from the song's end, and an end alone from its start. */
export function markedLoop(
  events: readonly MidiEvent[],
  songEnd: number,
  usesCc2: boolean,
  notices: Notices,
): TickRange | undefined {
  const marks = events.filter(({ type }) => type === 'meta' || type === 'control');
  for (const { name, starts, ends, needsBoth } of usesCc2 ? [TOUHOU] : CONVENTIONS) {
    const start = marks.find(starts);
    const startTick = start?.tick ?? 0;
    const end = marks.find((event) => event.tick > startTick && ends(event));
    if (needsBoth ? !start || !end : !start && !end) continue;
    const endTick = end?.tick ?? songEnd;
    if (endTick <= startTick) {
      notices.warn(`The loop that is marked by ${name} starts at the song's end, so it is ignored.`);
      continue;
    }
    const others = marks.filter((event) => starts(event) && event.tick !== startTick);
    notices.lose(`A song has one loop, so the first was taken, and # ignored.`, 'later start', others.length);
    notices.remark(`The loop is marked by ${name}.`);
    return { startTick, endTick };
  }
  return undefined;
}
