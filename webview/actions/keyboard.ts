import { INSTRUMENTS } from '../instruments/actions';
import { hideHover, hover, showsDocumentation } from '../state/hover';
import { focusOn, isTyping, showsKeys } from '../state/layout';
import { notice } from '../state/notice';
import { unblockAudio } from '../state/playback';
import { type Action, consume, IS_MAC, isEnabled, keyName } from './action';
import { DEBUGGING } from './debug-actions';
import { EDITING } from './edit-actions';
import { EFFECTS } from './effect-actions';
import { FILE } from './file-actions';
import { NAMING } from './name-actions';
import { NAVIGATION } from './navigation-actions';
import { PLAYBACK } from './playback-actions';
import { TRACKS } from './track-actions';
import { VIEW } from './view-actions';

export const ACTION_GROUPS: Readonly<Record<string, readonly Action[]>> = {
  Playback: [...Object.values(PLAYBACK), ...Object.values(EFFECTS)],
  Commands: Object.values(NAVIGATION),
  Editing: [...Object.values(EDITING), NAMING.any],
  Debugging: Object.values(DEBUGGING),
  Tracks: Object.values(TRACKS),
  View: [...Object.values(VIEW), INSTRUMENTS.show],
  File: Object.values(FILE),
};

const ACTIONS_BY_KEY = new Map(
  Object.values(ACTION_GROUPS)
    .flat()
    .filter(({ keyScope }) => keyScope !== 'browser')
    .flatMap((action) => action.keys.map((key) => [key, action] as const)),
);

const WHILE_TYPING = new Set(['Ctrl+F', 'Ctrl+G', 'F3', 'Shift+F3', 'F6', 'Shift+F6']);

/**
 * The workbench would apply these to the document instead of the text being typed. Nor can they be left to the
 * browser, since on macOS they come by way of the application's menu.
 */
const TEXT_COMMANDS: Readonly<Record<string, string | undefined>> = {
  'Ctrl+Z': 'undo',
  'Ctrl+Shift+Z': 'redo',
  'Ctrl+Y': 'redo',
  'Ctrl+A': 'selectAll',
};

function editText(event: KeyboardEvent, command: string): void {
  // On macOS the Control key has meanings of its own in text.
  if (IS_MAC && !event.metaKey) return event.stopPropagation();
  consume(event);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else reaches a text box's own history.
  document.execCommand(command);
}

function dismiss(): void {
  if (showsKeys.value) showsKeys.value = false;
  else if (hover.value) hideHover();
  else if (isTyping()) focusOn('list');
  else if (notice.value) notice.value = undefined;
  else showsDocumentation.value = false;
}

function handleKey(event: KeyboardEvent): void {
  unblockAudio();
  const key = keyName(event);
  if (key === 'Escape') return dismiss();
  const textCommand = isTyping() ? TEXT_COMMANDS[key] : undefined;
  if (textCommand) return editText(event, textCommand);
  const isSpaceInNumber = key === 'Space' && document.activeElement?.matches('[type=number]');
  if (isTyping() && !WHILE_TYPING.has(key) && !isSpaceInNumber) return;
  const action = ACTIONS_BY_KEY.get(key);
  if (!action || (action.keyScope === 'code' && !document.activeElement?.closest('[data-edits]'))) return;
  consume(event);
  if (isEnabled(action) && !(event.repeat && action === PLAYBACK.playPause)) action.run();
}

/** The workbench's own menu has Cut, Copy and Paste, which suit only text. */
function withholdTextMenu(event: MouseEvent): void {
  if (!(event.target instanceof HTMLInputElement) && !document.getSelection()?.toString()) consume(event);
}

export function listenToKeys(): void {
  document.addEventListener('contextmenu', withholdTextMenu);
  document.addEventListener('keydown', handleKey);
  document.addEventListener('pointerdown', unblockAudio);
}
