/** Pixels that the pointer may stray and still be clicking. */
const CLICK_SLOP = 3;

/** Follows the pointer from a press to its release. `end` is told whether it was a drag rather than a click. */
export function drag(
  press: PointerEvent,
  move: (event: PointerEvent) => void,
  end?: (dragged: boolean) => void,
): void {
  const listening = new AbortController();
  const { signal } = listening;
  const element = press.currentTarget;
  let dragged = false;
  const follow = (event: PointerEvent): void => {
    if (!dragged && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) <= CLICK_SLOP)
      return;
    // Capturing any earlier would take the click from the element that was pressed.
    if (!dragged && element instanceof Element && element.isConnected)
      element.setPointerCapture(press.pointerId);
    dragged = true;
    move(event);
  };
  const release = (): void => {
    listening.abort();
    end?.(dragged);
  };
  window.addEventListener('pointermove', (event) => (event.buttons ? follow(event) : release()), { signal });
  window.addEventListener('pointerup', release, { signal });
  window.addEventListener('pointercancel', release, { signal });
}
