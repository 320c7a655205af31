import { jointLoop, type TickRange } from '../../../kit/sequencing/track-loops';
import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import type { Notices } from '../stage/notices';
import { markOf } from './text';
import type { MidiEvent, MidiTrack } from './track';

/** Some files are programs, like the sequences that they were made for. These are their commands. */
type Flow =
  | { readonly does: 'open'; readonly plays: number }
  | { readonly does: 'close' | 'return' }
  | { readonly does: 'label' | 'call' | 'jump'; readonly name: string };

const CC = { dsLoopStart: 89, dsLoopEnd: 90, xmiLoopStart: 116, xmiLoopEnd: 117 } as const;
const XMI_FOR_EVER = 127;
/** nitrosfx ends a subroutine with a marker that holds the DS's opcode for it. */
const RETURN_MARK = '\xfd';
const NESTED_MARK = /^loop(start|end)=(\d+)$/;
const DEEPEST = 16;

function flowOf(event: MidiEvent, hasCountedXmi: boolean): Flow | undefined {
  if (event.type === 'control') {
    const { number, value } = event;
    if (number === CC.dsLoopStart || (hasCountedXmi && number === CC.xmiLoopStart))
      return {
        does: 'open',
        plays: value === 0 || (value === XMI_FOR_EVER && number !== CC.dsLoopStart) ? Infinity : value,
      };
    return number === CC.dsLoopEnd || (hasCountedXmi && number === CC.xmiLoopEnd)
      ? { does: 'close' }
      : undefined;
  }
  const mark = markOf(event);
  if (mark === '') return undefined;
  if (mark === RETURN_MARK) return { does: 'return' };
  const nested = NESTED_MARK.exec(mark);
  if (nested)
    return nested[1] === 'end' ? { does: 'close' } : { does: 'open', plays: Number(nested[2]) || Infinity };
  const named = /^(label|call|jump)(\d\d+)$/.exec(mark);
  return named ? { does: named[1] as 'label' | 'call' | 'jump', name: named[2] } : undefined;
}

const isCountedXmi = (event: MidiEvent): boolean =>
  event.type === 'control' &&
  event.number === CC.xmiLoopStart &&
  event.value > 0 &&
  event.value < XMI_FOR_EVER;

interface Played extends MidiTrack {
  /** The first turn of a loop that never ends. */
  readonly loop?: TickRange;
}

/** Runs a track's commands. An endless loop goes round until the tick `until`. */
function play(track: MidiTrack, until: number, spend: () => void): Played {
  const hasCountedXmi = track.events.some(isCountedXmi);
  const flows = track.events.map((event) => flowOf(event, hasCountedXmi));
  if (flows.every((flow) => flow === undefined)) return track;
  const labels = new Map(
    flows.flatMap((flow, index) => (flow?.does === 'label' ? [[flow.name, index] as const] : [])),
  );
  const events: MidiEvent[] = [];
  const firstTicks = new Map<number, number>();
  const loops: { from: number; left: number }[] = [];
  const calls: number[] = [];
  let loop: TickRange | undefined;
  let shift = 0;
  for (let at = 0; at < flows.length; at++) {
    spend();
    const flow = flows[at];
    const tick = track.events[at].tick + shift;
    if (loop && tick >= until) return { events, endTick: until, loop };
    if (!flow) {
      events.push({ ...track.events[at], tick });
      continue;
    }
    if (!firstTicks.has(at)) firstTicks.set(at, tick);
    let target: number | undefined;
    let isEndless = false;
    const open = loops.at(-1);
    if (flow.does === 'open' && loops.length < DEEPEST) loops.push({ from: at, left: flow.plays });
    else if (flow.does === 'close' && open) {
      isEndless = open.left === Infinity;
      if (--open.left > 0) target = open.from;
      else loops.pop();
    } else if (flow.does === 'return') target = calls.pop();
    else if (flow.does === 'call' || flow.does === 'jump') {
      target = calls.length < DEEPEST ? labels.get(flow.name) : undefined;
      isEndless = flow.does === 'jump' && target !== undefined && firstTicks.has(target);
      if (flow.does === 'call' && target !== undefined) calls.push(at);
    }
    if (target === undefined) continue;
    if (isEndless) {
      const startTick = firstTicks.get(target) ?? tick;
      if (startTick === tick) return { events, endTick: tick };
      loop ??= { startTick, endTick: tick };
      if (tick >= until) return { events, endTick: tick, loop };
    }
    shift = tick - track.events[target].tick;
    at = target;
  }
  return { events, endTick: track.endTick + shift };
}

/** A nested loop's markers stand in one track, and are meant for all. They come first within their tick. */
function withSharedMarks(tracks: readonly MidiTrack[]): readonly MidiTrack[] {
  const isShared = (event: MidiEvent): boolean => NESTED_MARK.test(markOf(event));
  const marks = tracks.map(({ events }) => events.filter(isShared)).find(({ length }) => length > 0);
  if (!marks || marks.length * tracks.length > LIMITS.performedEvents) return tracks;
  return tracks.map(({ events, endTick }) => ({
    events: [...marks, ...events.filter((event) => !isShared(event))].sort((a, b) => a.tick - b.tick),
    endTick: Math.max(endTick, marks[marks.length - 1].tick),
  }));
}

/** Writes out counted loops and calls. If tracks go round for ever by themselves, it gives their joint loop. */
export function playOut(
  written: readonly MidiTrack[],
  notices: Notices,
): { tracks: MidiTrack[]; loop?: TickRange } {
  let budget: number = LIMITS.performedEvents;
  const spend = (): void => {
    if (budget-- === 0)
      throw new InputError(`The file's loops come to more than ${LIMITS.performedEvents} events.`);
  };
  const sources = withSharedMarks(written);
  const once = sources.map((track) => play(track, 0, spend));
  if (
    once.some(
      (track, index) =>
        track.events.length > sources[index].events.length || track.endTick > sources[index].endTick,
    )
  )
    notices.remark(
      'The file spells out calls or counted loops, which were followed to get the whole performance.',
    );
  const loops = once.flatMap(({ loop }) => loop ?? []);
  if (loops.length === 0) return { tracks: once };
  const loop = jointLoop(loops, 0);
  if (loops.some(({ startTick, endTick }) => (loop.endTick - loop.startTick) % (endTick - startTick) !== 0))
    notices.warn('The tracks have loops of different lengths. All now repeat with the longest.');
  return {
    tracks: once.map((track, index) => (track.loop ? play(sources[index], loop.endTick, spend) : track)),
    loop,
  };
}
