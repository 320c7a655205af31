import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { rowIndexAt } from '../../../core/kit/listing/lookup';
import { consume, keyName } from '../../actions/action';
import { draftRow } from '../../state/editing';
import { jumpTo, selection, selectRow } from '../../state/selection';
import type { Shown } from '../../state/song';
import { litCommands } from '../../state/sounding';
import { trackFilter } from '../../state/tracks';
import { drag } from '../../widgets/drag';
import { useSize } from '../../widgets/use-size';
import { lineAfterKey, type Scroller, useScroller, VirtualList } from '../../widgets/virtual-list';
import { Callers } from './callers';
import { DraftBox } from './draft-box';
import { listColumns } from './list-columns';
import { labelsByRow, lineAt, lineCount, lineOfRow } from './list-lines';
import { ListRow, trackStripe } from './list-row';
import { dataOf, PANE_ATTRIBUTES, takeOver, useRevealing } from './pane-behaviour';

/** Pixels, with the stripe at the left. */
const SCROLL_BAR_WIDTH = 16;

function renderLine(song: Shown, line: number, hasBytes: boolean): JSX.Element {
  const { row: index, part } = lineAt(line);
  const row = song.listing.rows[index];
  if (part === 'labels') {
    return (
      <div key="labels" class="line labels" role="none" style={trackStripe(row)}>
        {labelsByRow.value.get(index)?.join(': ')}:
        <Callers row={index} offset={row.offset} />
      </div>
    );
  }
  if (part !== 'row') {
    return (
      <div key="insertion" class="line row" role="none" style={trackStripe(row)}>
        <DraftBox song={song} />
      </div>
    );
  }
  const { firstRow = 0, lastRow = -1, cursorRow } = selection.value ?? {};
  const isSelected = index >= firstRow && index <= lastRow;
  const litBy = litCommands.value.get(row.offset);
  return (
    <ListRow
      song={song}
      index={index}
      isSelected={isSelected}
      isCursor={index === cursorRow}
      litBy={litBy}
      hasBytes={hasBytes}
    />
  );
}

function handleKey(event: KeyboardEvent, { listing }: Shown, scroller: Scroller): void {
  const key = keyName(event).replace('Shift+', '');
  // With nothing selected, Down takes the first command and Up what is above it.
  const start = lineOfRow(rowIndexAt(listing, listing.start)) - (key === 'Down' ? 1 : 0);
  const from = selection.value ? lineOfRow(selection.value.cursorRow) : start;
  const line = lineAfterKey(key, from, scroller);
  if (line === undefined) return;
  consume(event);
  takeOver();
  // A label's line belongs to the row below it, so moving up must pass it by.
  const passesLabel = line < from && line > 0 && lineAt(line).part === 'labels';
  selectRow(lineAt(passesLabel ? line - 1 : line).row, event.shiftKey);
}

function handlePress(press: PointerEvent, scroller: Scroller): void {
  takeOver();
  if (press.target === press.currentTarget || press.target instanceof HTMLInputElement) return;
  const rowAt = ({ clientY }: PointerEvent): number => lineAt(scroller.lineAt(clientY)).row;
  const row = rowAt(press);
  const { firstRow = 0, lastRow = -1 } = selection.value ?? {};
  if (press.button === 0 || row < firstRow || row > lastRow) selectRow(row, press.shiftKey);
  if (press.button === 0) drag(press, (event) => selectRow(rowAt(event), true));
}

function followClickedLink(event: MouseEvent): void {
  const target = dataOf(event, 'target');
  if (target !== undefined && !event.shiftKey) jumpTo(target);
}

export function List({ song }: { song: Shown }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const width = useSize(ref).width - SCROLL_BAR_WIDTH;
  const { style, hasBytes } = listColumns(width);
  const scroller = useScroller();
  useRevealing(scroller, (offset) => lineOfRow(rowIndexAt(song.listing, offset)), trackFilter.value);
  return (
    <div class="list" ref={ref} style={style}>
      <div class="line row column-heads" aria-hidden="true">
        <span class="gutter" />
        <span class="offset">Offset</span>
        <span class="time clipped" title="When the song first runs the command">
          {song.performance.meter.ticksPerQuarter > 0 ? 'Bar.beat' : 'Tick'}
        </span>
        <span class="bytes">Bytes</span>
        <span class="statement">Command</span>
        <span>Meaning</span>
      </div>
      <VirtualList
        {...PANE_ATTRIBUTES}
        role="listbox"
        aria-label="Commands"
        aria-multiselectable
        aria-activedescendant={selection.value && `row-${selection.value.cursorRow}`}
        data-focus="list"
        scroller={scroller}
        count={lineCount.value}
        renderLine={(line) => renderLine(song, line, hasBytes)}
        onKeyDown={(event) => event.target === event.currentTarget && handleKey(event, song, scroller)}
        onPointerDown={(press) => handlePress(press, scroller)}
        onClick={followClickedLink}
        onDblClick={(event) => {
          const isOnRow =
            dataOf(event, 'offset') === song.listing.rows.at(selection.value?.cursorRow ?? 0)?.offset;
          if (isOnRow && !(event.target instanceof HTMLInputElement))
            draftRow('replace', dataOf(event, 'operand'));
        }}
      >
        {lineCount.value === 0 && (
          <p class="empty">
            {song.song.bytes.length > 0 ? 'This track has no commands.' : 'The file is empty.'}
          </p>
        )}
      </VirtualList>
    </div>
  );
}
