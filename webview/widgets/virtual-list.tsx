import { type ComponentChildren, Fragment, type HTMLAttributes, type JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../core/base/numbers';
import { useSize } from './use-size';

/** Pixels. The style sheet's --line says the same. */
export const LINE_HEIGHT = 20;
const SPARE_LINES = 4;
/** Pixels. Browsers cannot make an element much taller, so a longer list scrolls faster than its scroll bar. */
const TALLEST_CONTENT = 16_000_000;

/**
 * Where a line is brought: just into view, a third of the way down, or to the top with a glimpse of what is above.
 * But for the last, a line that is in view stays where it is.
 */
/** `ahead` is `centre`, and keeps some of the lines below in view too. */
export type Place = 'ahead' | 'nearest' | 'centre' | 'top';
const GLIMPSED_LINES = 2;

/** Scrolls a VirtualList, in lines. */
export class Scroller {
  element: HTMLDivElement | null = null;
  count = 0;
  /** Has the lines drawn. A scroll event would come a frame too late for that. */
  onMoved?: () => void;

  get pageLines(): number {
    return Math.max(1, Math.floor(this.height / LINE_HEIGHT) - 1);
  }

  /** How far the list is scrolled, in pixels of its lines. */
  get top(): number {
    return (this.element?.scrollTop ?? 0) * this.stretch;
  }

  lineAt(clientY: number): number {
    const y = clientY - (this.element?.getBoundingClientRect().top ?? 0) + this.top;
    return clamp(Math.floor(y / LINE_HEIGHT), 0, this.count - 1);
  }

  reveal(line: number, place: Place): void {
    const y = line * LINE_HEIGHT;
    if (place === 'top') return this.scrollTo(y - GLIMPSED_LINES * LINE_HEIGHT);
    const lowest = y + LINE_HEIGHT - this.height;
    const margin = place === 'ahead' ? Math.floor(this.pageLines / 4) * LINE_HEIGHT : 0;
    if (this.top <= y && this.top >= lowest + margin) return;
    const above = Math.floor(this.pageLines / 3) * LINE_HEIGHT;
    this.scrollTo(place === 'nearest' ? clamp(this.top, lowest, y) : y - above);
  }

  /** `top` is in pixels of its lines. */
  scrollTo(top: number): void {
    if (this.element) this.element.scrollTop = top / this.stretch;
    this.onMoved?.();
  }

  private get height(): number {
    return this.element?.clientHeight ?? 0;
  }

  private get stretch(): number {
    return Math.max(1, (this.count * LINE_HEIGHT - this.height) / (TALLEST_CONTENT - this.height));
  }
}

export function useScroller(): Scroller {
  return useMemo(() => new Scroller(), []);
}

/** The line that a key moves to, if it is one that moves through a list. */
export function lineAfterKey(key: string, line: number, { count, pageLines }: Scroller): number | undefined {
  const moves: Record<string, number | undefined> = {
    Up: -1,
    Down: 1,
    PageUp: -pageLines,
    PageDown: pageLines,
    Home: -count,
    End: count,
    'Ctrl+Home': -count,
    'Ctrl+End': count,
  };
  const move = moves[key];
  return move === undefined || count === 0 ? undefined : clamp(line + move, 0, count - 1);
}

interface Props extends HTMLAttributes<HTMLDivElement> {
  readonly scroller: Scroller;
  readonly count: number;
  /** Must give one element, a line high. */
  readonly renderLine: (line: number) => ComponentChildren;
  /** Told the lines that are drawn; `end` is not included. */
  readonly onRange?: (first: number, end: number) => void;
}

/** Draws only the lines in view. */
export function VirtualList({
  scroller,
  count,
  renderLine,
  onRange,
  children,
  ...attributes
}: Props): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const { height } = useSize(ref);
  const [scrolled, setScrolled] = useState({ top: 0, scrollTop: 0 });
  scroller.count = count;
  scroller.onMoved = () => setScrolled({ top: scroller.top, scrollTop: ref.current?.scrollTop ?? 0 });
  useLayoutEffect(() => {
    scroller.element = ref.current;
  }, [scroller]);

  // A line that comes into view takes over the elements of one that has left, which is quicker than making new ones.
  const slots = Math.ceil(height / LINE_HEIGHT) + 2 * SPARE_LINES;
  const first = clamp(Math.floor(scrolled.top / LINE_HEIGHT) - SPARE_LINES, 0, count);
  const end = Math.min(count, first + slots);
  useLayoutEffect(() => onRange?.(first, end), [first, end, onRange]);
  const y = first * LINE_HEIGHT + scrolled.scrollTop - scrolled.top;
  return (
    <div {...attributes} ref={ref} tabIndex={0} data-virtual onScroll={scroller.onMoved}>
      <div
        class="virtual-content"
        role="none"
        style={{ height: Math.min(TALLEST_CONTENT, count * LINE_HEIGHT) }}
      >
        <div role="none" style={{ transform: `translateY(${y}px)` }}>
          {Array.from({ length: end - first }, (_, index) => (
            <Fragment key={(first + index) % slots}>{renderLine(first + index)}</Fragment>
          ))}
        </div>
      </div>
      {children}
    </div>
  );
}
