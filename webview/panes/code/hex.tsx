import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp, hex } from '../../../core/base/numbers';
import { rowIndexAt } from '../../../core/kit/listing/lookup';
import { consume, keyName } from '../../actions/action';
import { stopClass } from '../../state/debugging';
import { draft, draftBytes } from '../../state/editing';
import { problemsByRow } from '../../state/problems';
import { selectBytes, selection } from '../../state/selection';
import { offsetDigits, offsetText, type Shown } from '../../state/song';
import { litCommands } from '../../state/sounding';
import { theme, trackColour } from '../../state/theme';
import { drag } from '../../widgets/drag';
import { useSize } from '../../widgets/use-size';
import {
  LINE_HEIGHT,
  lineAfterKey,
  type Scroller,
  useScroller,
  VirtualList,
} from '../../widgets/virtual-list';
import { DraftBox } from './draft-box';
import { dataOf, PANE_ATTRIBUTES, takeOver, useRevealing } from './pane-behaviour';

const LINE_LENGTHS = [32, 16, 8];
const SHORTEST_LINE = 4;
/** In characters of the code font. The style sheet has the same. */
const BYTE_WIDTH = 3;
const MARGINS = 4;

function renderByte({ song, listing }: Shown, offset: number): JSX.Element {
  const index = rowIndexAt(listing, offset);
  const row = listing.rows[index];
  const { start = 0, end = 0, firstRow = 0, lastRow = -1, cursor } = selection.value ?? {};
  const litBy = litCommands.peek().get(row.offset);
  const problem = problemsByRow.value.get(index)?.[0];
  const classes = [
    `byte kind-${row.opcode.kind}`,
    offset === row.offset && 'first',
    offset >= start && offset < end ? 'selected' : index >= firstRow && index <= lastRow && 'related',
    offset === cursor && 'cursor',
    litBy !== undefined && 'lit',
    stopClass(row.offset),
    problem && `has-${problem.severity}`,
  ];
  return (
    <span
      class={classes.filter(Boolean).join(' ')}
      id={offset === cursor ? `byte-${offset}` : undefined}
      role="gridcell"
      data-byte={offset}
      style={litBy === undefined ? undefined : { '--track': trackColour(litBy) }}
    >
      {hex(song.bytes[offset], 2)}
    </span>
  );
}

/** The lit commands that have bytes in a stretch, and their tracks. */
function litWithin({ listing }: Shown, start: number, end: number): string {
  const first = listing.rows[rowIndexAt(listing, start)].offset;
  let lit = '';
  litCommands.value.forEach((track, offset) => {
    if (offset >= first && offset < end) lit += `${offset}:${track} `;
  });
  return lit;
}

interface LineProps {
  readonly song: Shown;
  readonly start: number;
  readonly length: number;
  /** Only compared, so that playing draws again just the lines whose lights have changed. */
  readonly lit: string;
}

function HexLine({ song, start, length }: LineProps): JSX.Element {
  const open = draft.value;
  return (
    <div class="line hex-line" role="row">
      <span class="offset" role="rowheader">
        {offsetText(start)}
      </span>
      {Array.from({ length: Math.min(length, song.song.bytes.length - start) }, (_, index) =>
        renderByte(song, start + index),
      )}
      {open?.mode === 'bytes' && open.offset >= start && open.offset < start + length && (
        <DraftBox song={song} />
      )}
    </div>
  );
}

function handleKey(event: KeyboardEvent, scroller: Scroller, lineLength: number, size: number): void {
  const key = keyName(event).replace('Shift+', '');
  const { cursor = 0, anchor = 0 } = selection.value ?? {};
  const column = cursor % lineLength;
  const sideways: Record<string, number | undefined> = {
    Left: -1,
    Right: 1,
    Home: -column,
    End: lineLength - 1 - column,
  };
  const line = lineAfterKey(key, Math.floor(cursor / lineLength), scroller);
  const moved = sideways[key] ?? (line === undefined ? undefined : line * lineLength + column - cursor);
  if (moved === undefined) return;
  consume(event);
  takeOver();
  const next = clamp(cursor + moved, 0, size - 1);
  selectBytes(event.shiftKey ? anchor : next, next);
}

function handlePress(press: PointerEvent, scroller: Scroller, lineLength: number): void {
  takeOver();
  const pressed = dataOf(press, 'byte');
  const { start = 0, end = 0, anchor: oldAnchor } = selection.value ?? {};
  if (pressed === undefined || (press.button !== 0 && pressed >= start && pressed < end)) return;
  const anchor = press.shiftKey ? (oldAnchor ?? pressed) : pressed;
  selectBytes(anchor, pressed);
  if (press.button !== 0 || !(press.target instanceof Element)) return;
  const { left, width } = press.target.getBoundingClientRect();
  drag(press, ({ clientX, clientY }) => {
    const column = clamp((pressed % lineLength) + Math.floor((clientX - left) / width), 0, lineLength - 1);
    selectBytes(anchor, scroller.lineAt(clientY) * lineLength + column);
  });
}

/** Keeps the first byte in view at the top when lines get another length. */
function useKeptPlace(scroller: Scroller, lineLength: number | undefined): void {
  const drawnLength = useRef(lineLength);
  const earlier = drawnLength.current;
  // Read before the lines change, since fewer of them may scroll the list.
  const firstByte =
    earlier && earlier !== lineLength ? Math.round(scroller.top / LINE_HEIGHT) * earlier : undefined;
  useLayoutEffect(() => {
    drawnLength.current = lineLength;
    if (lineLength && firstByte !== undefined)
      scroller.scrollTo(Math.floor(firstByte / lineLength) * LINE_HEIGHT);
  }, [scroller, lineLength, firstByte]);
}

export function Hex({ song }: { song: Shown }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const scroller = useScroller();
  const { width } = useSize(ref);
  const room = width / theme.value.characterWidth - offsetDigits.value - MARGINS;
  const lineLength = LINE_LENGTHS.find((length) => length * BYTE_WIDTH <= room) ?? SHORTEST_LINE;
  const size = song.song.bytes.length;
  useRevealing(scroller, (offset) => Math.floor(offset / lineLength), width > 0);
  useKeptPlace(scroller, width > 0 ? lineLength : undefined);
  return (
    <div
      class="hex"
      ref={ref}
      style={{ '--offset-digits': offsetDigits.value, '--character': `${theme.value.characterWidth}px` }}
    >
      <div class="line hex-line column-heads" aria-hidden="true">
        <span class="offset">Hex</span>
        {Array.from({ length: lineLength }, (_, column) => (
          <span key={column} class="byte">
            +{hex(column)}
          </span>
        ))}
      </div>
      <VirtualList
        {...PANE_ATTRIBUTES}
        role="grid"
        aria-label="Bytes"
        aria-activedescendant={selection.value && `byte-${selection.value.cursor}`}
        data-focus="hex"
        scroller={scroller}
        count={Math.ceil(size / lineLength)}
        renderLine={(line) => {
          const start = line * lineLength;
          return (
            <HexLine
              song={song}
              start={start}
              length={lineLength}
              lit={litWithin(song, start, start + lineLength)}
            />
          );
        }}
        onKeyDown={(event) =>
          event.target === event.currentTarget && handleKey(event, scroller, lineLength, size)
        }
        onPointerDown={(press) => handlePress(press, scroller, lineLength)}
        onDblClick={(event) => dataOf(event, 'byte') !== undefined && draftBytes()}
      />
    </div>
  );
}
