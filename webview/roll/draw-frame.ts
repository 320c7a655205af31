// What surrounds the notes: grid, ruler, loop and keyboard.
import { clamp } from '../../core/base/numbers';
import { noteName } from '../../core/kit/listing/music-terms';
import { passage } from '../state/playback';
import type { Shown } from '../state/song';
import { clipped, palette, type Pen, wash } from './canvas';
import { rulerMarks } from './ruler-marks';
import { type Geometry, KEYBOARD_WIDTH, RULER_HEIGHT } from './view';

const BLACK_KEYS = new Set([1, 3, 6, 8, 10]);
/** Pixels. */
export const BLACK_KEY_WIDTH = 20;
const LOOP_BAND = 3;
const HALF_TEXT = 5;

export const isBlackKey = (pitch: number): boolean => BLACK_KEYS.has(((pitch % 12) + 12) % 12);

function pitchesInView({ top, keys }: Geometry): number[] {
  return Array.from({ length: Math.ceil(keys) + 2 }, (_, index) => Math.floor(top) - index);
}

function drawKeyStripes(pen: Pen, geometry: Geometry): void {
  const { ink, highContrast } = palette.value;
  for (const pitch of pitchesInView(geometry)) {
    const y = Math.round(geometry.yOf(pitch));
    const bottom = Math.round(geometry.yOf(pitch - 1));
    if (isBlackKey(pitch) === palette.value.light) wash(pen, ink, 0.03, 0, y, geometry.width, bottom - y);
    if (pitch % 12 === 0) wash(pen, ink, highContrast ? 0.3 : 0.1, 0, bottom, geometry.width, 1);
  }
}

function drawRegions(pen: Pen, geometry: Geometry, { timeline }: Shown): void {
  const { ink, accent, background } = palette.value;
  const { width, height } = geometry;
  const xOf = (seconds: number): number => Math.round(clamp(geometry.xOf(seconds), -1, width + 1));
  const end = xOf(timeline.seconds);
  wash(pen, background, 0.7, end, RULER_HEIGHT, width - end, height);
  wash(pen, ink, 0.5, end, 0, 1, height);
  if (timeline.loopStart !== undefined) {
    const start = xOf(timeline.loopStart);
    wash(pen, accent, 1, start, RULER_HEIGHT - LOOP_BAND, end - start, LOOP_BAND);
    wash(pen, accent, 0.14, start, 0, end - start, RULER_HEIGHT);
    for (const x of [start, end]) wash(pen, accent, 1, x, 0, 1, height);
  }
  if (passage.value) {
    const [from, to] = [passage.value.start, passage.value.end].map(xOf);
    wash(pen, ink, 0.2, from, 0, to - from, RULER_HEIGHT);
    wash(pen, ink, 0.07, from, RULER_HEIGHT, to - from, height);
    for (const x of [from, to]) wash(pen, ink, 0.7, x, 0, 1, height);
  }
}

export function drawGrid(pen: Pen, geometry: Geometry, song: Shown): void {
  const { ink, muted, highContrast } = palette.value;
  const { width, height, laneTop } = geometry;
  const strength = highContrast ? 2.5 : 1;
  clipped(pen, KEYBOARD_WIDTH, RULER_HEIGHT, width, laneTop - RULER_HEIGHT, () =>
    drawKeyStripes(pen, geometry),
  );
  clipped(pen, KEYBOARD_WIDTH, 0, width, height, () => {
    for (const { seconds, label } of rulerMarks(song.performance, geometry)) {
      const x = Math.round(geometry.xOf(seconds));
      const top = label === undefined ? RULER_HEIGHT - 5 : 4;
      wash(pen, ink, 0.3 * strength, x, top, 1, RULER_HEIGHT - top);
      wash(pen, ink, (label === undefined ? 0.04 : 0.12) * strength, x, RULER_HEIGHT, 1, height);
      pen.fillStyle = muted;
      if (label !== undefined) pen.fillText(label, x + 4, RULER_HEIGHT / 2);
    }
    drawRegions(pen, geometry, song);
  });
  for (const y of [RULER_HEIGHT - 1, laneTop]) wash(pen, ink, 0.16 * strength, 0, y, width, 1);
  wash(pen, ink, 0.16 * strength, KEYBOARD_WIDTH - 1, 0, 1, height);
}

export function drawKeyboard(pen: Pen, geometry: Geometry): void {
  const { laneTop, keyHeight } = geometry;
  const width = KEYBOARD_WIDTH - 1;
  const pitches = pitchesInView(geometry);
  clipped(pen, 0, RULER_HEIGHT, width, laneTop - RULER_HEIGHT, () => {
    // A piano looks the same in every theme.
    wash(pen, palette.value.light ? '#fff' : '#c8c8c8', 1, 0, RULER_HEIGHT, width, laneTop);
    for (const pitch of pitches) {
      const y = Math.round(geometry.yOf(pitch));
      const bottom = Math.round(geometry.yOf(pitch - 1));
      if (isBlackKey(pitch)) wash(pen, '#2b2b2b', 1, 0, y, BLACK_KEY_WIDTH, bottom - y);
      else if (!isBlackKey(pitch - 1)) wash(pen, '#000', pitch % 12 === 0 ? 0.4 : 0.15, 0, bottom, width, 1);
    }
    pen.fillStyle = '#222';
    pen.textAlign = 'right';
    for (const pitch of pitches.filter((candidate) => candidate % 12 === 0)) {
      const y = geometry.yOf(pitch - 1) - Math.max(HALF_TEXT, keyHeight / 2);
      if (y >= RULER_HEIGHT + HALF_TEXT && y <= laneTop - HALF_TEXT)
        pen.fillText(noteName(pitch), width - 2, y);
    }
  });
}
