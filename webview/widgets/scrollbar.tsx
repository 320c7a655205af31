import type { JSX } from 'preact';
import { drag } from './drag';

interface Props {
  readonly axis: 'x' | 'y';
  /** The part in view, as fractions of the whole. */
  readonly start: number;
  readonly size: number;
  readonly onScroll: (start: number) => void;
}

/** For content that is drawn, not laid out. Keys scroll the content itself, so it is hidden from screen readers. */
export function Scrollbar({ axis, start, size, onScroll }: Props): JSX.Element | null {
  if (size > 0.999) return null;
  return (
    <div
      class={`scrollbar scrollbar-${axis}`}
      aria-hidden="true"
      onPointerDown={(press) => {
        const box = press.currentTarget.getBoundingClientRect();
        const fractionAt = ({ clientX, clientY }: PointerEvent): number =>
          axis === 'x' ? (clientX - box.left) / box.width : (clientY - box.top) / box.height;
        const grip = press.target === press.currentTarget ? size / 2 : fractionAt(press) - start;
        onScroll(fractionAt(press) - grip);
        drag(press, (event) => onScroll(fractionAt(event) - grip));
      }}
    >
      <div style={{ '--start': `${start * 100}%`, '--size': `${size * 100}%` }} />
    </div>
  );
}
