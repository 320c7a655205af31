import { computed, effect, signal, untracked } from '@preact/signals';
import * as v from 'valibot';
import { clamp } from '../../core/base/numbers';
import { notes, type PlacedNote } from '../state/notes';
import { playing, position } from '../state/playback';
import { preference, saved } from '../state/saved';
import { shown } from '../state/song';
import { follows, isFollowing } from '../state/sounding';
import type { Size } from '../widgets/use-size';

/** Pixels. */
export const KEYBOARD_WIDTH = 44;
export const RULER_HEIGHT = 20;
const LOWEST_KEY_HEIGHT = 2;
const TALLEST_FITTED_KEY = 12;
const TALLEST_KEY = 28;
/** The lane's share of the height, and its bounds in pixels. */
const LANE = { share: 0.18, min: 36, max: 80 };

/** Until the user zooms. */
const FIRST_PIXELS_PER_SECOND = 50;
/** Seconds. */
const SHORTEST_SPAN = 0.25;
/** Room after the song's end, as a share of its length. */
const END_MARGIN = 0.015;
/** Where the playhead lands when the page turns, as a share of the width. */
const LEAD_IN = 0.04;
const SPARE_KEYS = 2;

export const rollSize = signal<Size>({ width: 0, height: 0 });
export const rulerInSeconds = preference('rulerInSeconds', v.boolean(), false);

/** Each is absent until the user has chosen it. */
const timeView = saved('rollTime', v.optional(v.object({ start: v.number(), span: v.number() })), undefined);
const pitchView = saved(
  'rollPitch',
  v.optional(v.object({ top: v.number(), keyHeight: v.number() })),
  undefined,
);

/** The pitches that can be scrolled to. `high` is the upper edge of the highest key. */
const compass = computed(() => {
  const pitches = notes.value.all.length > 0 ? notes.value.all : [{ pitch: 60 }];
  const low = pitches.reduce((lowest, { pitch }) => Math.min(lowest, pitch), Infinity);
  const high = pitches.reduce((highest, { pitch }) => Math.max(highest, pitch), -Infinity);
  return { low: low - SPARE_KEYS, high: high + 1 + SPARE_KEYS };
});

/** Where times and pitches fall on the canvas, in CSS pixels. */
export class Geometry {
  readonly width: number;
  readonly height: number;
  /** The notes lie between the ruler and this. */
  readonly laneTop: number;
  /** Seconds: all that can be scrolled to, and the part in view. */
  readonly total: number;
  readonly start: number;
  readonly span: number;
  readonly pixelsPerSecond: number;
  readonly keyHeight: number;
  /** The pitch at the upper edge, and how many keys are in view. */
  readonly top: number;
  readonly keys: number;
  readonly compass = compass.value;

  constructor() {
    ({ width: this.width, height: this.height } = rollSize.value);
    this.laneTop = this.height - Math.round(clamp(this.height * LANE.share, LANE.min, LANE.max));
    this.total = Math.max(SHORTEST_SPAN, (shown.value?.timeline.seconds ?? 0) * (1 + END_MARGIN));
    this.span = clamp(
      timeView.value?.span ?? this.width / FIRST_PIXELS_PER_SECOND,
      SHORTEST_SPAN,
      this.total,
    );
    this.start = clamp(timeView.value?.start ?? 0, 0, this.total - this.span);
    this.pixelsPerSecond = Math.max(1, this.width - KEYBOARD_WIDTH) / this.span;

    const { low, high } = this.compass;
    const room = Math.max(1, this.laneTop - RULER_HEIGHT);
    const fitted = clamp(room / (high - low), LOWEST_KEY_HEIGHT, TALLEST_FITTED_KEY);
    this.keyHeight = clamp(pitchView.value?.keyHeight ?? fitted, fitted, TALLEST_KEY);
    this.keys = room / this.keyHeight;
    const centred = (low + high + this.keys) / 2;
    this.top = this.scrollsInPitch ? clamp(pitchView.value?.top ?? centred, low + this.keys, high) : centred;
  }

  get end(): number {
    return this.start + this.span;
  }

  get scrollsInPitch(): boolean {
    return this.compass.high - this.compass.low > this.keys + 0.01;
  }

  xOf(seconds: number): number {
    return KEYBOARD_WIDTH + (seconds - this.start) * this.pixelsPerSecond;
  }

  secondsAt(x: number): number {
    return this.start + (x - KEYBOARD_WIDTH) / this.pixelsPerSecond;
  }

  /** The upper edge of a key. */
  yOf(pitch: number): number {
    return RULER_HEIGHT + (this.top - pitch - 1) * this.keyHeight;
  }

  /** Not rounded: a key covers from its pitch up to the next. */
  pitchAt(y: number): number {
    return this.top - (y - RULER_HEIGHT) / this.keyHeight;
  }

  /** Whole pixels, with a gap before the next note. Never so small as to vanish. */
  boxOf({ start, end, pitch }: PlacedNote): [x: number, y: number, width: number, height: number] {
    const x = Math.round(Math.max(0, this.xOf(start)));
    const y = Math.round(this.yOf(pitch));
    const width = Math.max(2, Math.round(Math.min(this.width + 2, this.xOf(end))) - x - 1);
    return [x, y, width, Math.max(2, Math.round(this.keyHeight) - (this.keyHeight >= 5 ? 1 : 0))];
  }
}

export const geometry = computed(() => new Geometry());

export function scrollTo(start: number): void {
  timeView.value = { start, span: geometry.value.span };
}

export function scrollToPitch(top: number): void {
  if (geometry.value.scrollsInPitch) pitchView.value = { top, keyHeight: geometry.value.keyHeight };
}

/** Keeps `around` where it is: by default the playhead, or the middle if that is out of view. */
export function zoomTime(factor: number, around?: number): void {
  const { start, span, end, total } = geometry.value;
  const fixed =
    around ?? (position.value >= start && position.value <= end ? position.value : start + span / 2);
  const newSpan = clamp(span / factor, SHORTEST_SPAN, total);
  timeView.value = { start: fixed - ((fixed - start) * newSpan) / span, span: newSpan };
}

export function zoomPitch(factor: number, around?: number): void {
  const { top, keys, keyHeight } = geometry.value;
  const fixed = around ?? top - keys / 2;
  const newHeight = Math.min(TALLEST_KEY, keyHeight * factor);
  pitchView.value = { top: fixed + ((top - fixed) * keyHeight) / newHeight, keyHeight: newHeight };
}

export function fitSong(): void {
  timeView.value = { start: 0, span: geometry.value.total };
  pitchView.value = undefined;
}

export function resetRoll(): void {
  timeView.value = undefined;
  pitchView.value = undefined;
}

export function revealNote(note: PlacedNote): void {
  const { start, end, span, top, keys } = geometry.value;
  if (note.end < start || note.start > end) scrollTo(note.start - span / 3);
  if (note.pitch + 1 > top || note.pitch < top - keys) scrollToPitch(note.pitch + keys / 2);
}

/** Turns the page when the playhead leaves it. Pages, unlike steady scrolling, leave notes still enough to read. */
export function followPlayhead(): () => void {
  let last = position.peek();
  return effect(() => {
    const now = position.value;
    const hasMoved = now !== last;
    last = now;
    untracked(() => {
      const { start, end, span } = geometry.value;
      const isWanted = playing.value ? isFollowing.value : follows.value;
      if (hasMoved && isWanted && (now < start || now > end)) scrollTo(now - span * LEAD_IN);
    });
  });
}
