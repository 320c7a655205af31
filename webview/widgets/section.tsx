import type { ComponentChildren, JSX } from 'preact';
import * as v from 'valibot';
import { Icon } from '../controls';
import { saved } from '../state/saved';

/** The sections that are not as they start. */
const toggled = saved<string[]>('foldedSections', v.array(v.string()), []);

interface Props {
  /** Also its class. */
  readonly id: string;
  readonly title: string;
  readonly detail?: ComponentChildren;
  readonly startsFolded?: boolean;
  readonly children: ComponentChildren;
}

export function setOpen(id: string, isOpen: boolean, startsFolded: boolean): void {
  toggled.value = [
    ...toggled.value.filter((other) => other !== id),
    ...(isOpen === startsFolded ? [id] : []),
  ];
}

/** A part of the sidebar that folds away. */
export function Section({ id, title, detail, startsFolded = false, children }: Props): JSX.Element {
  const isOpen = toggled.value.includes(id) === startsFolded;
  return (
    <section class={isOpen ? `section ${id}` : 'section'} aria-label={title}>
      <button
        class="section-heading"
        aria-expanded={isOpen}
        title={`${isOpen ? 'Fold' : 'Unfold'} (Enter)`}
        onClick={() => setOpen(id, !isOpen, startsFolded)}
      >
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        <span class="heading">{title}</span>
        <span class="muted clipped">{detail}</span>
      </button>
      {isOpen && children}
    </section>
  );
}
