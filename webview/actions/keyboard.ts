import { hideHover, hover } from '../state/hover';
import { focusOn, isTyping, showsKeys } from '../state/layout';
import { notice } from '../state/notice';
import { unblockAudio } from '../state/playback';
import { type Action, consume, isEnabled, keyName } from './action';
import { EDITING } from './edit-actions';
import { FILE } from './file-actions';
import { NAVIGATION } from './navigation-actions';
import { PLAYBACK } from './playback-actions';
import { TRACKS } from './track-actions';
import { VIEW } from './view-actions';

export const ACTION_GROUPS: Readonly<Record<string, readonly Action[]>> = {
  Playback: Object.values(PLAYBACK),
  Commands: Object.values(NAVIGATION),
  Editing: Object.values(EDITING),
  Tracks: Object.values(TRACKS),
  View: Object.values(VIEW),
  File: Object.values(FILE),
};

const ACTIONS_BY_KEY = new Map(
  Object.values(ACTION_GROUPS)
    .flat()
    .filter(({ keyScope }) => keyScope !== 'browser')
    .flatMap((action) => action.keys.map((key) => [key, action] as const)),
);

const WHILE_TYPING = new Set(['Ctrl+F', 'Ctrl+G', 'F3', 'Shift+F3']);
/** The workbench would apply these to the document instead of the text being typed. */
const TEXT_KEYS = new Set(['Ctrl+Z', 'Ctrl+Shift+Z', 'Ctrl+Y', 'Ctrl+A']);

function dismiss(): void {
  if (showsKeys.value) showsKeys.value = false;
  else if (hover.value) hideHover();
  else if (isTyping()) focusOn('list');
  else notice.value = undefined;
}

function handleKey(event: KeyboardEvent): void {
  unblockAudio();
  const key = keyName(event);
  if (key === 'Escape') return dismiss();
  if (isTyping() && TEXT_KEYS.has(key)) event.stopPropagation();
  const isSpaceInNumber = key === 'Space' && document.activeElement?.matches('[type=number]');
  if (isTyping() && !WHILE_TYPING.has(key) && !isSpaceInNumber) return;
  const action = ACTIONS_BY_KEY.get(key);
  if (!action || (action.keyScope === 'code' && !document.activeElement?.closest('[data-edits]'))) return;
  consume(event);
  if (isEnabled(action) && !(event.repeat && action === PLAYBACK.playPause)) action.run();
}

export function listenToKeys(): void {
  document.addEventListener('keydown', handleKey);
  document.addEventListener('pointerdown', unblockAudio);
}
