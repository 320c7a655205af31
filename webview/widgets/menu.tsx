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

/** Shows those of the actions that are enabled. With no anchor, it opens at the row that the keys are on. */
export function showMenu(groups: MenuGroups, anchor?: DOMRect): void {
  const opener = document.activeElement;
  const row = document.getElementById(opener?.getAttribute('aria-activedescendant') ?? '') ?? opener;
  const enabled = groups.map((group) => group.filter(isEnabled)).filter((group) => group.length > 0);
  hideHover();
  if (enabled.length > 0)
    menu.value = { anchor: anchor ?? row?.getBoundingClientRect() ?? new DOMRect(), groups: enabled, opener };
}

/** For `onClick` or `onContextMenu`. */
export function openMenu(event: MouseEvent, groups: MenuGroups): void {
  consume(event);
  const button =
    event.type === 'click' && event.currentTarget instanceof Element ? event.currentTarget : undefined;
  const isClosingClick = button !== undefined && button === closedBy;
  closedBy = null;
  if (isClosingClick) return;
  const pointer = event.button < 0 ? undefined : new DOMRect(event.clientX, event.clientY);
  showMenu(groups, button?.getBoundingClientRect() ?? pointer);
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
