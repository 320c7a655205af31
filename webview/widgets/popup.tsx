import type { HTMLAttributes, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../../core/base/numbers';

/** Pixels between a popup and the window's edge. */
const MARGIN = 4;

interface Props extends HTMLAttributes<HTMLDivElement> {
  readonly anchor: DOMRect;
  /** Where it goes if it fits there. */
  readonly side: 'above' | 'below';
}

/** Floats beside a rectangle, within the window, and scrolls if it must. */
export function Popup({ anchor, side, ...attributes }: Props): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    Object.assign(element.style, { left: '0', top: '0', maxHeight: '' });
    const { offsetWidth: width, offsetHeight: height } = element;
    const room = { above: anchor.top - MARGIN, below: window.innerHeight - anchor.bottom - MARGIN };
    const roomier = room.above > room.below ? 'above' : 'below';
    const chosen = height <= room[side] ? side : roomier;
    Object.assign(element.style, {
      left: `${clamp(anchor.left, 0, Math.max(0, window.innerWidth - width - MARGIN))}px`,
      top: `${chosen === 'above' ? Math.max(MARGIN, anchor.top - height) : anchor.bottom}px`,
      maxHeight: `${room[chosen]}px`,
    });
  });
  return <div {...attributes} ref={ref} data-popup />;
}
