import { lastAtMost } from '../../core/base/lookup';
import { clamp, decimal } from '../../core/base/numbers';
import { trackColour } from '../state/theme';
import { selectedTrack } from '../state/tracks';
import { clipped, palette, type Pen } from './canvas';
import type { Lane, Point } from './lane';
import { type Geometry, KEYBOARD_WIDTH } from './view';

/** Pixels above and below the plot. */
const PADDING = 5;

/** From the last point before the view, and at most one to a pixel. */
function pointsInView({ points }: Lane, geometry: Geometry): Point[] {
  const [first, last] = [geometry.start, geometry.end].map((time) =>
    lastAtMost(points, time, (point) => point.seconds),
  );
  const column = (point?: Point): number | undefined => point && Math.round(geometry.xOf(point.seconds));
  return points
    .slice(Math.max(0, first), last + 1)
    .filter((point, index, all) => column(point) !== column(all.at(index + 1)));
}

export function drawLane(pen: Pen, geometry: Geometry, lane: Lane, songSeconds: number): void {
  const { width, height, laneTop } = geometry;
  const yOf = (value: number): number =>
    Math.round(
      height - PADDING - ((value - lane.min) / (lane.max - lane.min)) * (height - laneTop - 2 * PADDING),
    );
  pen.fillStyle = palette.value.muted;
  pen.textAlign = 'right';
  pen.fillText(decimal(lane.max), KEYBOARD_WIDTH - 5, yOf(lane.max) + 3);
  pen.fillText(decimal(lane.min), KEYBOARD_WIDTH - 5, yOf(lane.min) - 2);
  pen.textAlign = 'left';

  const points = pointsInView(lane, geometry);
  const xOf = (seconds: number): number => Math.round(clamp(geometry.xOf(seconds), 0, width));
  const rest = yOf(lane.rest);
  clipped(pen, KEYBOARD_WIDTH, laneTop + 1, width, height, () => {
    pen.fillStyle = lane.id === 'tempo' ? palette.value.ink : trackColour(selectedTrack.value ?? 0);
    points.forEach(({ seconds, value }, index) => {
      const [x, y] = [xOf(seconds), yOf(value)];
      const isStem = lane.id === 'velocity';
      const length = isStem ? 1 : xOf(points.at(index + 1)?.seconds ?? songSeconds) - x;
      pen.globalAlpha = isStem ? 0.7 : 0.2;
      pen.fillRect(x, y, length, rest - y);
      pen.globalAlpha = 1;
      pen.fillRect(x, y - 1, isStem ? 4 : length, 2);
    });
  });
}
