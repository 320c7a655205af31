// What the list and the hex do alike.
import { untracked, useSignalEffect } from '@preact/signals';
import type { HTMLAttributes } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { COMMAND_MENU } from '../../actions/menus';
import { draft } from '../../state/editing';
import { hideHover, pointAt } from '../../state/hover';
import { revealed } from '../../state/selection';
import { followedCommand, holdFollowing } from '../../state/sounding';
import { openMenu } from '../../widgets/menu';
import { LINE_HEIGHT, type Place, type Scroller } from '../../widgets/virtual-list';

/** The number in the nearest `data-NAME` at or above an event's target. */
export function dataOf(event: Event, name: string): number | undefined {
  const text =
    event.target instanceof Element
      ? event.target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`)
      : null;
  return typeof text === 'string' ? Number(text) : undefined;
}

/** Lines that a hover leaves in view on each side. A condition is read with the comparison above it. */
const CLEAR_LINES = { above: 3, below: 2 };

/** The lines around an element. In the list a hover starts at the meanings, and so hides no command. */
function surroundingsOf(element: Element): DOMRect {
  const line = element.closest('.line') ?? element;
  const { top } = line.getBoundingClientRect();
  const { left } = (line.querySelector('.meaning') ?? element).getBoundingClientRect();
  const { above, below } = CLEAR_LINES;
  return new DOMRect(left, top - above * LINE_HEIGHT, 0, (above + 1 + below) * LINE_HEIGHT);
}

let pointedElement: Element | null = null;

/** Acts on movement only, so that lines which scroll under a resting pointer raise no hover. */
function point(event: PointerEvent): void {
  const element =
    event.target instanceof Element && !event.buttons
      ? event.target.closest('[data-hover], [data-byte]')
      : null;
  if (element === pointedElement) return;
  pointedElement = element;
  const byte = dataOf(event, 'byte');
  const offset = byte ?? dataOf(event, 'offset');
  const focus = byte === undefined ? { operand: dataOf(event, 'operand') } : { byte };
  if (!element || offset === undefined) pointAt();
  else pointAt(() => (element.isConnected ? { anchor: surroundingsOf(element), offset, focus } : undefined));
}

/** For a key or press in a pane. */
export function takeOver(): void {
  holdFollowing();
  hideHover();
}

export const PANE_ATTRIBUTES: HTMLAttributes<HTMLDivElement> & Record<`data-${string}`, true> = {
  'data-pane': true,
  'data-edits': true,
  onPointerMove: point,
  onPointerLeave: () => {
    pointedElement = null;
    pointAt();
  },
  onWheel: (event) => {
    // Lines out of view are not drawn, and the box being typed in would go with its line.
    if (draft.value) event.preventDefault();
    holdFollowing();
  },
  onScrollCapture: ({ currentTarget }) => {
    if (!currentTarget.matches(':hover')) return;
    pointedElement = null;
    hideHover();
  },
  onContextMenu: (event) => openMenu(event, COMMAND_MENU),
};

/** Scrolls to what is asked for, again whenever `arrangement` changes, and to the playhead's command. */
export function useRevealing(
  scroller: Scroller,
  lineOfOffset: (offset: number) => number,
  arrangement: unknown,
): void {
  const latest = useRef(lineOfOffset);
  latest.current = lineOfOffset;
  const reveal = (offset: number, place: Place): void =>
    untracked(() => scroller.reveal(latest.current(offset), place));
  useSignalEffect(() => {
    const wanted = revealed.value;
    if (!wanted) return undefined;
    // By then a new song or filter has been drawn.
    const frame = requestAnimationFrame(() => reveal(wanted.offset, wanted.place));
    return () => cancelAnimationFrame(frame);
  });
  useLayoutEffect(() => {
    const { offset = 0, place } = revealed.peek() ?? {};
    reveal(offset, place === 'top' ? place : 'centre');
  }, [arrangement]);
  useSignalEffect(() => {
    if (followedCommand.value !== undefined) reveal(followedCommand.value, 'centre');
  });
}
