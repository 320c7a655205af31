import { batch } from '@preact/signals';
import { lastAtMost } from '../../core/base/lookup';
import { clockTime, decimal } from '../../core/base/numbers';
import { noteName } from '../../core/kit/listing/music-terms';
import { musicalTime } from '../../core/kit/sequencing/time';
import { consume, keyName } from '../actions/action';
import { NOTE_MENU, ROLL_MENU } from '../actions/menus';
import { stepTrack } from '../actions/track-actions';
import { playRollKeys, rollKeysSound } from '../instruments/roll-keys';
import { takeOver } from '../panes/code/pane-behaviour';
import { hideHover, type Hover, pointAt } from '../state/hover';
import { notes, pickedNote, type PlacedNote } from '../state/notes';
import { audition, passage, position, seek, setPassage } from '../state/playback';
import { showRowAt } from '../state/selection';
import { shown } from '../state/song';
import { holdFollowing } from '../state/sounding';
import { chooseTrack, selectedTrack } from '../state/tracks';
import { drag } from '../widgets/drag';
import { openMenu } from '../widgets/menu';
import { lane, type Point } from './lane';
import { rulerMarks } from './ruler-marks';
import {
  geometry,
  KEYBOARD_WIDTH,
  revealNote,
  RULER_HEIGHT,
  scrollTo,
  scrollToPitch,
  zoomPitch,
  zoomTime,
} from './view';

/** Pixels. Notes can be two pixels small, so a near miss counts. */
const REACH = 3;
const SNAP = 6;
/** Wheel movement that doubles the zoom. */
const WHEEL_PER_DOUBLING = 300;

function noteAt(x: number, y: number): PlacedNote | undefined {
  const view = geometry.value;
  if (x < KEYBOARD_WIDTH || y < RULER_HEIGHT || y >= view.laneTop) return undefined;
  const distanceOf = (placed: PlacedNote): number => {
    const [left, top, width, height] = view.boxOf(placed);
    const distance = Math.max(0, left - x, x - left - width, top - y, y - top - height);
    // Of notes that lie on one another, the selected track's wins, and then the shortest.
    return distance + (placed.note.track === selectedTrack.value ? 0 : width / (view.width + 10));
  };
  return notes.value
    .between(view.secondsAt(x - 2 * REACH), view.secondsAt(x + REACH))
    .filter((placed) => distanceOf(placed) <= REACH)
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .at(0);
}

function lanePointAt(x: number, y: number): Point | undefined {
  const points = x >= KEYBOARD_WIDTH && y >= geometry.value.laneTop ? (lane.value?.points ?? []) : [];
  const index = lastAtMost(points, geometry.value.secondsAt(x + REACH), (point) => point.seconds);
  return index < 0 ? undefined : points[index];
}

function pick(placed: PlacedNote): void {
  batch(() => {
    pickedNote.value = placed;
    chooseTrack(placed.note.track);
    showRowAt(placed.note.command);
  });
  audition(placed.note.track, { start: placed.start, end: placed.end });
}

/** The time at a place on the ruler, drawn to a nearby line unless Alt is down. */
function rulerTime(x: number, { altKey }: PointerEvent): number {
  const view = geometry.value;
  const marks = shown.value && !altKey ? rulerMarks(shown.value.performance, view) : [];
  return marks.find(({ seconds }) => Math.abs(view.xOf(seconds) - x) <= SNAP)?.seconds ?? view.secondsAt(x);
}

function pressRuler(press: PointerEvent, x: number): void {
  const from = rulerTime(x, press);
  drag(
    press,
    (event) => setPassage(from, rulerTime(x + event.clientX - press.clientX, event)),
    (dragged) => {
      if (dragged) return;
      if (passage.value && (from < passage.value.start || from >= passage.value.end))
        passage.value = undefined;
      seek(from);
    },
  );
}

export function handlePress(press: PointerEvent): void {
  const { offsetX: x, offsetY: y } = press;
  if (y < RULER_HEIGHT) return press.button === 0 && x >= KEYBOARD_WIDTH ? pressRuler(press, x) : undefined;
  if (x < KEYBOARD_WIDTH && y < geometry.value.laneTop && press.button === 0 && rollKeysSound())
    return playRollKeys(press, (at) => geometry.value.pitchAt(at));
  takeOver();
  const placed = noteAt(x, y);
  if (placed && press.button !== 1) return pick(placed);
  const { start, top, pixelsPerSecond, keyHeight } = geometry.value;
  const pan = (event: PointerEvent): void => {
    holdFollowing();
    scrollTo(start - (event.clientX - press.clientX) / pixelsPerSecond);
    scrollToPitch(top + (event.clientY - press.clientY) / keyHeight);
  };
  drag(press, pan, (dragged) => {
    const command = dragged ? undefined : lanePointAt(x, y)?.command;
    if (command !== undefined && command >= 0) showRowAt(command);
  });
}

export function handleMenu(event: MouseEvent): void {
  const note = event.button === 2 ? noteAt(event.offsetX, event.offsetY) : pickedNote.value;
  openMenu(event, note ? NOTE_MENU : ROLL_MENU);
}

function noteHover(anchor: DOMRect, { note, pitch, start }: PlacedNote): Hover | undefined {
  if (note.command < 0 || !shown.value) return undefined;
  const { listing, performance } = shown.value;
  const track = listing.tracks.find(({ index }) => index === note.track)?.name ?? '';
  const time = `${performance.meter.ticksPerQuarter ? 'bar' : 'tick'} ${musicalTime(performance.meter, note.tick)}`;
  return {
    anchor,
    offset: note.command,
    lead: `${noteName(pitch)} · ${track} · ${time} · ${clockTime(start)}`,
  };
}

let pointed: PlacedNote | undefined;

export function handleMove(event: PointerEvent & { currentTarget: HTMLElement }): void {
  const { offsetX: x, offsetY: y, currentTarget: surface } = event;
  if (event.buttons) return;
  const placed = noteAt(x, y);
  const point = lanePointAt(x, y);
  surface.style.cursor = placed ? 'pointer' : y < RULER_HEIGHT && x >= KEYBOARD_WIDTH ? 'col-resize' : '';
  if (y < RULER_HEIGHT) surface.title = 'Click to seek; drag to loop a passage ([, ], \\)';
  else if (x < KEYBOARD_WIDTH && y < geometry.value.laneTop)
    surface.title =
      noteName(Math.floor(geometry.value.pitchAt(y))) +
      (rollKeysSound() ? ': click to hear the selected track play it' : '');
  else
    surface.title = point
      ? `${lane.value?.name ?? ''} ${decimal(point.value)}, from ${clockTime(point.seconds)}`
      : '';
  if (placed === pointed) return;
  pointed = placed;
  const anchor = new DOMRect(event.clientX + 8, event.clientY - 12, 0, 28);
  pointAt(placed && (() => noteHover(anchor, placed)));
}

/** Call when the notes have moved under the pointer. */
export function forgetPointedNote(): void {
  if (pointed) hideHover();
  pointed = undefined;
}

export function handleLeave(): void {
  pointed = undefined;
  pointAt();
}

export function handleWheel(event: WheelEvent): void {
  consume(event);
  holdFollowing();
  hideHover();
  const view = geometry.value;
  const { deltaX, deltaY } = event;
  const zoom = 2 ** (-deltaY / WHEEL_PER_DOUBLING);
  if (event.ctrlKey || event.metaKey) zoomTime(zoom, view.secondsAt(event.offsetX));
  else if (event.altKey) zoomPitch(zoom, view.pitchAt(event.offsetY));
  else if (view.scrollsInPitch && !event.shiftKey && Math.abs(deltaY) > Math.abs(deltaX))
    scrollToPitch(view.top - deltaY / view.keyHeight / 2);
  else scrollTo(view.start + (deltaX || deltaY) / view.pixelsPerSecond);
}

/** From the picked note, or on a track that has none picked, from the same time. */
function stepNote(step: 1 | 0 | -1): void {
  const own = notes.value.ofTrack(selectedTrack.value);
  const current = pickedNote.value ? own.indexOf(pickedNote.value) : -1;
  const time = pickedNote.value?.start ?? position.value;
  const index = current >= 0 ? current + step : lastAtMost(own, time - 1e-6, ({ start }) => start) + 1;
  const next = own.at(Math.max(0, Math.min(own.length - 1, index)));
  if (!next) return;
  pick(next);
  revealNote(next);
}

export function handleKey(event: KeyboardEvent): void {
  const key = keyName(event);
  const { start, span, total } = geometry.value;
  const starts: Record<string, number | undefined> = {
    PageUp: start - span,
    PageDown: start + span,
    Home: 0,
    End: total,
  };
  const wanted = starts[key];
  if (wanted !== undefined) {
    scrollTo(wanted);
  } else if (key === 'Left' || key === 'Right') {
    stepNote(key === 'Left' ? -1 : 1);
  } else if (key === 'Up' || key === 'Down') {
    stepTrack(key === 'Up' ? -1 : 1);
    stepNote(0);
  } else {
    return;
  }
  consume(event);
  takeOver();
}
