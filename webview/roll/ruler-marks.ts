import { clockTime } from '../../core/base/numbers';
import type { Performance } from '../../core/model/performance';
import { secondsAt, tickAt, ticksPerBeat } from '../../core/kit/sequencing/time';
import { type Geometry, rulerInSeconds } from './view';

/** Pixels. */
const LABEL_SPACING = 56;
const LINE_SPACING = 12;
/** Seconds between labels, and how many parts each such step has. */
const TIME_STEPS = [
  [0.05, 5],
  [0.1, 2],
  [0.2, 2],
  [0.5, 5],
  [1, 4],
  [2, 4],
  [5, 5],
  [10, 2],
  [30, 3],
  [60, 2],
  [300, 5],
  [1200, 2],
];

export interface Mark {
  readonly seconds: number;
  /** Absent on a lesser line. */
  readonly label?: string;
}

function multiplesBetween(step: number, from: number, to: number): number[] {
  const first = Math.max(0, Math.floor(from / step));
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, index) => first + index);
}

function timeMarks({ start, end, pixelsPerSecond }: Geometry): Mark[] {
  const [step, parts] =
    TIME_STEPS.find(([seconds]) => seconds * pixelsPerSecond >= LABEL_SPACING) ??
    TIME_STEPS[TIME_STEPS.length - 1];
  const places = step < 0.1 ? 2 : step < 1 ? 1 : 0;
  return multiplesBetween(step / parts, start, end).map((index) => {
    const seconds = (index * step) / parts;
    return { seconds, label: index % parts === 0 ? clockTime(seconds, places) : undefined };
  });
}

function barMarks(performance: Performance, { start, end, width }: Geometry): Mark[] {
  const { beatsPerBar } = performance.meter;
  const beatTicks = ticksPerBeat(performance.meter);
  const [firstBeat, lastBeat] = [start, end].map((seconds) => tickAt(performance, seconds) / beatTicks);
  const beatWidth = width / Math.max(1, lastBeat - firstBeat);
  const barsFor = (pixels: number): number =>
    2 ** Math.max(0, Math.ceil(Math.log2(pixels / (beatWidth * beatsPerBar))));
  const lineBeats = beatWidth >= LINE_SPACING ? 1 : barsFor(LINE_SPACING) * beatsPerBar;
  const labelBeats = barsFor(LABEL_SPACING / 2) * beatsPerBar;
  return multiplesBetween(lineBeats, firstBeat, lastBeat).map((index) => {
    const beat = index * lineBeats;
    return {
      seconds: secondsAt(performance, beat * beatTicks),
      label: beat % labelBeats === 0 ? String(beat / beatsPerBar + 1) : undefined,
    };
  });
}

/** The ruler's lines in view: bars and beats where there is a beat, unless seconds are wanted. */
export function rulerMarks(performance: Performance, geometry: Geometry): Mark[] {
  const { meter } = performance;
  const hasBars = ticksPerBeat(meter) > 0 && meter.beatsPerBar > 0 && !rulerInSeconds.value;
  return hasBars ? barMarks(performance, geometry) : timeMarks(geometry);
}
