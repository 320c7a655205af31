import { untracked, useSignalEffect } from '@preact/signals';
import type { JSX, RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { clockTime } from '../../core/base/numbers';
import { tooltipOf } from '../actions/action';
import { PLAYBACK } from '../actions/playback-actions';
import { VIEW } from '../actions/view-actions';
import { ActionButton, Button, Icon, Select } from '../controls';
import { notes, selectedNotes } from '../state/notes';
import { passage, position } from '../state/playback';
import { revealed } from '../state/selection';
import { type Shown, shown } from '../state/song';
import { holdFollowing } from '../state/sounding';
import { Scrollbar } from '../widgets/scrollbar';
import { useSize } from '../widgets/use-size';
import { freshPen, type Pen } from './canvas';
import { drawGrid, drawKeyboard } from './draw-frame';
import { drawLane } from './draw-lane';
import { drawSelection, drawSounding } from './draw-marks';
import { drawNotes } from './draw-notes';
import {
  forgetPointedNote,
  handleKey,
  handleLeave,
  handleMenu,
  handleMove,
  handlePress,
  handleWheel,
} from './input';
import { chosenLane, lane, lanes } from './lane';
import {
  followPlayhead,
  type Geometry,
  geometry,
  KEYBOARD_WIDTH,
  revealNote,
  rollSize,
  RULER_HEIGHT,
  scrollTo,
  scrollToPitch,
} from './view';

function drawScore(pen: Pen, view: Geometry, song: Shown): void {
  drawGrid(pen, view, song);
  drawKeyboard(pen, view);
  drawNotes(pen, view, song);
  if (lane.value) drawLane(pen, view, lane.value, song.timeline.seconds);
}

/** A canvas that is drawn again whenever a signal that `draw` reads has changed. */
function useLayer(draw: typeof drawScore): RefObject<HTMLCanvasElement> {
  const ref = useRef<HTMLCanvasElement>(null);
  useSignalEffect(() => {
    const view = geometry.value;
    const pen = ref.current && view.width > 0 && freshPen(ref.current, view);
    if (pen && shown.value) draw(pen, view, shown.value);
  });
  return ref;
}

function Playhead(): JSX.Element {
  const x = geometry.value.xOf(position.value);
  return <div class="playhead" hidden={x < KEYBOARD_WIDTH} style={{ transform: `translateX(${x}px)` }} />;
}

function Scrollbars(): JSX.Element {
  const { start, span, total, top, keys, compass, laneTop } = geometry.value;
  const range = compass.high - compass.low;
  const scrollInTime = (share: number): void => {
    holdFollowing();
    scrollTo(share * total);
  };
  return (
    <div
      class="roll-scrollbars"
      style={{ left: KEYBOARD_WIDTH, top: RULER_HEIGHT, height: laneTop - RULER_HEIGHT }}
    >
      <Scrollbar axis="x" start={start / total} size={span / total} onScroll={scrollInTime} />
      <Scrollbar
        axis="y"
        start={(compass.high - top) / range}
        size={keys / range}
        onScroll={(share) => scrollToPitch(compass.high - share * range)}
      />
      {notes.value.all.length === 0 && <p class="empty">This song plays no notes.</p>}
    </div>
  );
}

function RollBar(): JSX.Element {
  return (
    <div class="toolbar" role="toolbar" aria-label="Piano roll">
      <span class="muted">Lane</span>
      <Select
        label="Controller in the lane"
        tooltip="What the lane under the notes plots for the selected track (C)"
        value={lane.value?.id ?? ''}
        options={lanes.value}
        onChange={(id) => (chosenLane.value = id)}
      />
      <span class="spacer" />
      {passage.value && (
        <Button
          class="text-button"
          tooltip={tooltipOf(PLAYBACK.clearPassage)}
          onClick={PLAYBACK.clearPassage.run}
        >
          <span class="clipped">
            Looping {clockTime(passage.value.start)}–{clockTime(passage.value.end)}
          </span>
          <Icon name="close" />
        </Button>
      )}
      {[VIEW.ruler, VIEW.zoomOut, VIEW.zoomIn, VIEW.fit].map((action) => (
        <ActionButton key={action.title} action={action} />
      ))}
    </div>
  );
}

/** Brings a note of the selected command into view, unless one is there already. */
function revealSelection(): void {
  const { start, end } = geometry.value;
  const selected = selectedNotes.value;
  const note = selected.find((placed) => placed.end >= start && placed.start <= end) ?? selected.at(0);
  if (note) revealNote(note);
}

export function Roll(): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const size = useSize(ref);
  useLayoutEffect(() => void (rollSize.value = size), [size]);
  useEffect(followPlayhead, []);
  useEffect(() => geometry.subscribe(forgetPointedNote), []);
  const alreadyRevealed = useRef(revealed.peek());
  useSignalEffect(() => {
    if (revealed.value !== alreadyRevealed.current) untracked(revealSelection);
  });
  const layers = [useLayer(drawScore), useLayer(drawSelection), useLayer(drawSounding)];
  return (
    <section class="roll" aria-label="Piano roll">
      <div class="roll-area" ref={ref}>
        {layers.map((layer, index) => (
          <canvas key={index} ref={layer} />
        ))}
        <Playhead />
        <div
          class="roll-surface"
          role="application"
          aria-label="Piano roll. Left and Right move through a track’s notes; Up and Down change the track."
          tabIndex={0}
          data-edits
          data-pane
          onPointerDown={handlePress}
          onPointerMove={handleMove}
          onPointerLeave={handleLeave}
          onWheel={handleWheel}
          onKeyDown={handleKey}
          onContextMenu={handleMenu}
        />
        <Scrollbars />
      </div>
      <RollBar />
    </section>
  );
}
