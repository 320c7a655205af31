import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { keyLabel } from '../actions/action';
import { ACTION_GROUPS } from '../actions/keyboard';
import { Button, Icon } from '../controls';
import { showsKeys } from '../state/layout';

type Entry = { readonly title: string; readonly keys: readonly string[] };

const GESTURES: Readonly<Record<string, readonly Entry[]>> = {
  'In the list and the hex': [
    { title: 'Move; with Shift, select', keys: ['Arrows'] },
    { title: 'Change an operand', keys: ['Double-click'] },
  ],
  'In the instruments': [
    { title: 'Play the white keys', keys: ['A', 'S', 'D', '…', 'L'] },
    { title: 'Play the black keys', keys: ['W', 'E', 'T', '…', 'P'] },
    { title: 'An octave down or up', keys: ['Z', 'X'] },
    { title: 'On the piano, another key or zone', keys: ['Arrows'] },
  ],
  'In the piano roll': [
    { title: 'Previous or next note', keys: ['Left', 'Right'] },
    { title: 'Previous or next track', keys: ['Up', 'Down'] },
    { title: 'Scroll in time', keys: ['Shift+Wheel', 'PageUp', 'PageDown'] },
    { title: 'Zoom in time', keys: ['Ctrl+Wheel'] },
    { title: 'Zoom in pitch', keys: ['Alt+Wheel'] },
    { title: 'Loop a passage', keys: ['Drag the ruler'] },
  ],
};

export function KeyHelp(): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    ref.current?.showModal();
    return () => {
      ref.current?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  const close = (): void => void (showsKeys.value = false);
  return (
    <dialog
      ref={ref}
      class="key-help"
      aria-label="Keyboard shortcuts"
      onClick={(event) => event.target === ref.current && close()}
    >
      <header>
        <h1>Keyboard shortcuts</h1>
        <Button tooltip="Close (Escape)" label="Close" onClick={close}>
          <Icon name="close" />
        </Button>
      </header>
      <div class="key-groups">
        {Object.entries<readonly Entry[]>({ ...ACTION_GROUPS, ...GESTURES }).map(([name, entries]) => (
          <section key={name}>
            <h2 class="heading">{name}</h2>
            {entries
              .filter(({ keys }) => keys.length > 0)
              .map(({ title, keys }) => (
                <p key={title}>
                  <span>{title}</span>
                  {keys.map((key) => (
                    <kbd key={key}>{keyLabel(key)}</kbd>
                  ))}
                </p>
              ))}
          </section>
        ))}
      </div>
    </dialog>
  );
}
