import type { JSX } from 'preact';
import { consume, keyName } from '../actions/action';
import { type Pane, SMALLEST_PANE } from '../state/arrangement';
import { chosenSizes, layout } from '../state/layout';
import { drag } from './drag';

/** Pixels. */
const KEY_STEP = 16;

export function Splitter({ label, pane }: { label: string; pane: Pane }): JSX.Element {
  const sideways = pane !== 'roll';
  const size = layout.value[pane];
  const resize = (moved: number): void => {
    // The hex alone lies beyond its splitter.
    chosenSizes[pane].value = Math.max(SMALLEST_PANE, Math.round(size + (pane === 'hex' ? -moved : moved)));
  };
  return (
    <div
      class={`splitter ${pane}-splitter`}
      role="separator"
      tabIndex={0}
      title={`${label} (drag, or arrow keys; a double click resets it)`}
      aria-label={label}
      aria-orientation={sideways ? 'vertical' : 'horizontal'}
      aria-valuemin={SMALLEST_PANE}
      aria-valuenow={size}
      aria-valuemax={sideways ? window.innerWidth : window.innerHeight}
      aria-valuetext={`${size} pixels`}
      onPointerDown={(press) => {
        press.currentTarget.setPointerCapture(press.pointerId);
        drag(press, (event) =>
          resize(sideways ? event.clientX - press.clientX : event.clientY - press.clientY),
        );
      }}
      onDblClick={() => (chosenSizes[pane].value = undefined)}
      onKeyDown={(event) => {
        const direction = (sideways ? ['Left', 'Right'] : ['Up', 'Down']).indexOf(keyName(event));
        if (direction < 0) return;
        consume(event);
        resize(direction === 0 ? -KEY_STEP : KEY_STEP);
      }}
    />
  );
}
