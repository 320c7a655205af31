// What changes from moment to moment, on a canvas of its own above the notes.
import { pickedNote, selectedNotes } from '../state/notes';
import { soundingNotes } from '../state/sounding';
import { trackColour } from '../state/theme';
import { clipped, palette, type Pen, wash } from './canvas';
import { BLACK_KEY_WIDTH, isBlackKey } from './draw-frame';
import { distinctNotes, drawNoteNames, inNoteArea } from './draw-notes';
import { type Geometry, KEYBOARD_WIDTH, RULER_HEIGHT } from './view';

/** Pixels. */
const RING = 2;

/** Rings the selected notes, and fills them again since another track may have been drawn over them. */
export function drawSelection(pen: Pen, geometry: Geometry): void {
  const { ink, accent } = palette.value;
  const selected = distinctNotes(selectedNotes.value, geometry);
  inNoteArea(pen, geometry, () => {
    for (const placed of selected) {
      const [x, y, width, height] = geometry.boxOf(placed);
      const [colour, ring] = placed === pickedNote.value ? [accent, RING + 1] : [ink, RING];
      wash(pen, colour, 1, x - ring, y - ring, width + 2 * ring, height + 2 * ring);
      wash(pen, trackColour(placed.note.track), 1, x, y, width, height);
    }
    drawNoteNames(pen, geometry, selected);
  });
}

export function drawSounding(pen: Pen, geometry: Geometry): void {
  const sounding = soundingNotes.value;
  inNoteArea(pen, geometry, () => {
    for (const placed of sounding)
      wash(pen, palette.value.light ? '#000' : '#fff', 0.45, ...geometry.boxOf(placed));
  });
  clipped(pen, 0, RULER_HEIGHT, KEYBOARD_WIDTH - 1, geometry.laneTop - RULER_HEIGHT, () => {
    for (const placed of sounding) {
      const [, y, , height] = geometry.boxOf(placed);
      wash(
        pen,
        trackColour(placed.note.track),
        1,
        0,
        y,
        isBlackKey(placed.pitch) ? BLACK_KEY_WIDTH : KEYBOARD_WIDTH,
        height,
      );
    }
  });
}
