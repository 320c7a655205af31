import { lastAtMost } from '../../core/base/lookup';
import { noteName } from '../../core/kit/listing/music-terms';
import { hasTrack } from '../../core/model/engine';
import { secondsAt } from '../../core/kit/sequencing/time';
import { notes, type PlacedNote } from '../state/notes';
import type { Shown } from '../state/song';
import { trackColour } from '../state/theme';
import { audibleTracks, selectedTrack, trackFilter } from '../state/tracks';
import { clipped, palette, type Pen } from './canvas';
import { controlPoints, type Point } from './lane';
import { type Geometry, KEYBOARD_WIDTH, RULER_HEIGHT } from './view';

/** Pixels. Smaller notes have no room for these. */
const WIDTH_FOR_CURVE = 4;
const WIDTH_FOR_NAME = 26;
const HEIGHT_FOR_NAME = 10;
const FAINT = 0.18;

export function inNoteArea(pen: Pen, { width, laneTop }: Geometry, draw: () => void): void {
  clipped(pen, KEYBOARD_WIDTH, RULER_HEIGHT, width, laneTop - RULER_HEIGHT, draw);
}

/** Leaves out the notes that would only repaint the pixels of an earlier one, as most do in a zoomed-out song. */
export function distinctNotes(placedNotes: readonly PlacedNote[], geometry: Geometry): PlacedNote[] {
  const paintedUntil = new Map<number, number>();
  const pixel = 1 / geometry.pixelsPerSecond;
  return placedNotes.filter(({ note, start, end, pitch }) => {
    const row = pitch * 32 + note.track;
    if (end < geometry.start || start > geometry.end || end < (paintedUntil.get(row) ?? -1)) return false;
    paintedUntil.set(row, Math.max(end + pixel, start + 2 * pixel));
    return true;
  });
}

/** The note's distance from its key over time, through the track's bend and its own slide together. */
function pitchPath({ performance }: Shown, { note, start, end }: PlacedNote): Point[] {
  const bends = controlPoints.value.get('bend')?.get(note.track) ?? [];
  const first = lastAtMost(bends, start, (point) => point.seconds);
  const last = lastAtMost(bends, end - 1e-6, (point) => point.seconds);
  let bend = first < 0 ? 0 : bends[first].value;
  if (!note.pitchCurve && last <= first && bend === 0) return [];
  let slide = 0;
  const changes = [
    ...bends.slice(first + 1, last + 1).map((point) => ({ ...point, isBend: true })),
    ...(note.pitchCurve ?? []).map(({ tick, semitones }) => ({
      seconds: secondsAt(performance, tick),
      value: semitones,
      isBend: false,
    })),
  ].sort((a, b) => a.seconds - b.seconds);
  const path = [{ seconds: start, value: bend }];
  for (const { seconds, value, isBend } of changes) {
    if (seconds > end) break;
    if (isBend) bend = value;
    else slide = value;
    if (seconds <= path[path.length - 1].seconds) path.pop();
    path.push({ seconds, value: bend + slide });
  }
  return path.every(({ value }) => Math.abs(value) < 0.01) ? [] : path;
}

function traceCurve(pen: Pen, geometry: Geometry, song: Shown, placed: PlacedNote): void {
  const path = pitchPath(song, placed);
  path.forEach(({ seconds, value }, index) => {
    const y = geometry.yOf(placed.pitch + value) + geometry.keyHeight / 2;
    if (index === 0) pen.moveTo(geometry.xOf(seconds), y);
    else pen.lineTo(geometry.xOf(seconds), y);
    pen.lineTo(geometry.xOf(path.at(index + 1)?.seconds ?? placed.end), y);
  });
}

export function drawNoteNames(pen: Pen, geometry: Geometry, placedNotes: readonly PlacedNote[]): void {
  if (geometry.keyHeight < HEIGHT_FOR_NAME) return;
  pen.fillStyle = palette.value.background;
  for (const placed of placedNotes) {
    const [x, y, width, height] = geometry.boxOf(placed);
    if (width >= WIDTH_FOR_NAME) pen.fillText(noteName(placed.pitch), x + 3, y + height / 2 + 0.5);
  }
}

function drawTrack(
  pen: Pen,
  geometry: Geometry,
  song: Shown,
  track: number,
  placedNotes: readonly PlacedNote[],
): void {
  const { ink } = palette.value;
  const isFaint = !hasTrack(audibleTracks.value, track) || (trackFilter.value ?? track) !== track;
  pen.globalAlpha = isFaint ? FAINT : track === selectedTrack.value ? 1 : 0.8;
  pen.fillStyle = trackColour(track);
  for (const placed of placedNotes) pen.fillRect(...geometry.boxOf(placed));
  if (isFaint) return;

  pen.beginPath();
  for (const placed of placedNotes) {
    if ((placed.end - placed.start) * geometry.pixelsPerSecond >= WIDTH_FOR_CURVE)
      traceCurve(pen, geometry, song, placed);
  }
  pen.strokeStyle = `color-mix(in srgb, ${trackColour(track)} 45%, ${ink})`;
  pen.stroke();

  drawNoteNames(pen, geometry, placedNotes);
}

/** Tracks of long notes go underneath, where they hide nothing, and the selected track goes on top. */
export function drawNotes(pen: Pen, geometry: Geometry, song: Shown): void {
  const byTrack = new Map<number, PlacedNote[]>();
  for (const placed of distinctNotes(notes.value.between(geometry.start, geometry.end), geometry)) {
    if (!byTrack.has(placed.note.track)) byTrack.set(placed.note.track, []);
    byTrack.get(placed.note.track)?.push(placed);
  }
  const meanLength = (placedNotes: PlacedNote[]): number =>
    placedNotes.reduce((sum, { start, end }) => sum + end - start, 0) / placedNotes.length;
  const layers = [...byTrack]
    .map(([track, placedNotes]) => ({
      track,
      placedNotes,
      depth: track === selectedTrack.value ? -1 : meanLength(placedNotes),
    }))
    .sort((a, b) => b.depth - a.depth);
  inNoteArea(pen, geometry, () => {
    for (const { track, placedNotes } of layers) {
      drawTrack(pen, geometry, song, track, placedNotes);
    }
  });
}
