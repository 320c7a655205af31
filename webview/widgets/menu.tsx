import { signal } from '@preact/signals';
import { Fragment, type JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { type Action, consume, isEnabled, keyLabel, keyName } from '../actions/action';
import { Icon } from '../controls';
import { hideHover } from '../state/hover';
import { Popup } from './popup';

/** A line is drawn between groups. */
export type MenuGroups = readonly (readonly Action[])[];

interface OpenMenu {
  readonly anchor: DOMRect;
  readonly groups: MenuGroups;
  readonly opener: Element | null;
}

const menu = signal<OpenMenu | undefined>(undefined);

/** What took the focus from the menu. If that is its own button, the click that follows must not open it again. */
let closedBy: EventTarget | null = null;

/** A menu that was asked for by key opens at the row that the keys are on. */
function placeOf({ button, clientX, clientY }: MouseEvent): DOMRect {
  const activeId = button === 2 ? null : document.activeElement?.getAttribute('aria-activedescendant');
  return document.getElementById(activeId ?? '')?.getBoundingClientRect() ?? new DOMRect(clientX, clientY);
}

/** For `onClick` or `onContextMenu`. Shows those of the actions that are enabled. */
export function openMenu(event: MouseEvent, groups: MenuGroups): void {
  consume(event);
  hideHover();
  const button =
    event.type === 'click' && event.currentTarget instanceof Element ? event.currentTarget : undefined;
  const isClosingClick = button !== undefined && button === closedBy;
  closedBy = null;
  if (isClosingClick) return;
  menu.value = {
    anchor: button?.getBoundingClientRect() ?? placeOf(event),
    groups: groups.map((group) => group.filter(isEnabled)).filter((group) => group.length > 0),
    opener: document.activeElement,
  };
}

function closeMenu(): void {
  const opener = menu.value?.opener;
  menu.value = undefined;
  if (opener instanceof HTMLElement) opener.focus();
}

const menuItems = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('.menu button')];

function focusItem(step: number): void {
  const items = menuItems();
  items.at((items.findIndex((item) => item === document.activeElement) + step) % items.length)?.focus();
}

function handleKey(event: KeyboardEvent): void {
  const key = keyName(event);
  if (key === 'Enter' || key === 'Space') return event.stopPropagation();
  consume(event);
  if (key === 'Up' || key === 'Down') focusItem(key === 'Up' ? -1 : 1);
  else if (key === 'Home' || key === 'End')
    menuItems()
      .at(key === 'Home' ? 0 : -1)
      ?.focus();
  else if (key === 'Escape' || key.endsWith('Tab')) closeMenu();
}

function MenuItem({ action }: { action: Action }): JSX.Element {
  return (
    <button
      role={action.checked ? 'menuitemcheckbox' : 'menuitem'}
      aria-checked={action.checked?.()}
      onPointerMove={(event) => event.currentTarget.focus()}
      onClick={() => {
        closeMenu();
        action.run();
      }}
    >
      <Icon name={action.checked?.() ? 'check' : 'blank'} />
      <span>{action.title}</span>
      <span class="menu-key">{keyLabel(action.keys.at(0) ?? '')}</span>
    </button>
  );
}

export function Menu(): JSX.Element | null {
  const open = menu.value;
  useLayoutEffect(() => focusItem(1), [open]);
  if (!open) return null;
  return (
    <Popup
      class="menu"
      role="menu"
      anchor={open.anchor}
      side="below"
      onKeyDown={handleKey}
      onFocusOut={({ currentTarget, relatedTarget }) => {
        if (!menu.value || (relatedTarget instanceof Node && currentTarget.contains(relatedTarget))) return;
        closedBy = relatedTarget === open.opener ? relatedTarget : null;
        menu.value = undefined;
      }}
    >
      {open.groups.map((group, index) => (
        <Fragment key={index}>
          {index > 0 && <hr />}
          {group.map((action) => (
            <MenuItem key={action.title} action={action} />
          ))}
        </Fragment>
      ))}
    </Popup>
  );
}
