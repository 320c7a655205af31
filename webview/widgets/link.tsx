import type { ComponentChildren, JSX } from 'preact';

interface Props {
  readonly tooltip: string;
  /** For a link in a row of a list, where a key of the list does the same. Tab passes it by. */
  readonly isInRow?: boolean;
  readonly onFollow: () => void;
  readonly children: ComponentChildren;
}

/** Text that leads somewhere. */
export function Link({ tooltip, isInRow, onFollow, children }: Props): JSX.Element {
  const follow = (event: MouseEvent): void => {
    event.stopPropagation();
    onFollow();
  };
  const attributes = { class: 'link', title: tooltip, onClick: follow };
  return isInRow ? <span {...attributes}>{children}</span> : <button {...attributes}>{children}</button>;
}
