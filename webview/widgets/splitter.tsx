import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { clamp } from '../../core/base/numbers';
import { consume, keyName } from '../actions/action';
import { drag } from './drag';

/** Pixels. */
const KEY_STEP = 16;
const SMALLEST_PANE = 100;

interface Props {
  readonly label: string;
  readonly class: string;
  readonly size: Signal<number | undefined>;
  /** Where the pane that it sizes lies. That pane is its neighbour in the document too. */
  readonly pane: 'left' | 'right' | 'above';
}

export function Splitter({ label, class: name, size, pane }: Props): JSX.Element {
  const sideways = pane !== 'above';
  /** Starts from the pane's real size, which the style sheet may have capped. */
  const resizerFrom = (splitter: HTMLElement): ((moved: number) => void) => {
    const box = (
      pane === 'right' ? splitter.nextElementSibling : splitter.previousElementSibling
    )?.getBoundingClientRect();
    const start = (sideways ? box?.width : box?.height) ?? SMALLEST_PANE;
    const largest = (sideways ? window.innerWidth : window.innerHeight) - SMALLEST_PANE;
    return (moved) => {
      size.value = Math.round(clamp(start + (pane === 'right' ? -moved : moved), SMALLEST_PANE, largest));
    };
  };
  return (
    <div
      class={`splitter ${name}`}
      role="separator"
      tabIndex={0}
      title={`${label} (drag, or arrow keys; a double click resets it)`}
      aria-label={label}
      aria-orientation={sideways ? 'vertical' : 'horizontal'}
      aria-valuenow={size.value}
      aria-valuemax={sideways ? window.innerWidth : window.innerHeight}
      onPointerDown={(press) => {
        const resize = resizerFrom(press.currentTarget);
        press.currentTarget.setPointerCapture(press.pointerId);
        drag(press, (event) =>
          resize(sideways ? event.clientX - press.clientX : event.clientY - press.clientY),
        );
      }}
      onDblClick={() => (size.value = undefined)}
      onKeyDown={(event) => {
        const direction = (sideways ? ['Left', 'Right'] : ['Up', 'Down']).indexOf(keyName(event));
        if (direction < 0) return;
        consume(event);
        resizerFrom(event.currentTarget)(direction === 0 ? -KEY_STEP : KEY_STEP);
      }}
    />
  );
}
