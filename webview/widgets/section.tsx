import type { ComponentChildren, JSX } from 'preact';
import * as v from 'valibot';
import { Icon } from '../controls';
import { saved } from '../state/saved';

const folded = saved<string[]>('foldedSections', v.array(v.string()), []);

interface Props {
  /** Also its class. */
  readonly id: string;
  readonly title: string;
  readonly detail?: string;
  readonly children: ComponentChildren;
}

/** A part of the sidebar that folds away. */
export function Section({ id, title, detail, children }: Props): JSX.Element {
  const isOpen = !folded.value.includes(id);
  return (
    <section class={isOpen ? `section ${id}` : 'section'} aria-label={title}>
      <button
        class="section-heading"
        aria-expanded={isOpen}
        title={`${isOpen ? 'Fold' : 'Unfold'} (Enter)`}
        onClick={() =>
          (folded.value = isOpen ? [...folded.value, id] : folded.value.filter((other) => other !== id))
        }
      >
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        <span class="heading">{title}</span>
        <span class="muted clipped">{detail}</span>
      </button>
      {isOpen && children}
    </section>
  );
}
