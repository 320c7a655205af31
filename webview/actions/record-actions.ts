import type { HostAction } from '../../core/protocol/to-host';
import { tellHost } from '../host';
import { focusOn, showPane } from '../state/layout';
import { file } from '../state/song';
import { currentSong } from '../state/song-list';
import { setOpen } from '../widgets/section';
import type { Action } from './action';

const hasRecords = (): boolean => file.value?.hasRecords ?? false;
const isEditable = (): boolean => hasRecords() && file.value?.readOnly === undefined;
/** The entries of a sequence archive come and go with that file. */
const isSequence = (): boolean => isEditable() && currentSong.value !== undefined && !currentSong.value.group;

function inHost(action: HostAction, title: string, enabled: () => boolean): Action {
  return { title, keys: [], enabled, run: () => tellHost({ type: 'action', action }) };
}

function showRecord(): void {
  showPane('sidebar');
  setOpen('record', true, true);
  focusOn('record');
}

export const RECORDS = {
  show: { title: 'Show its record', keys: [], enabled: hasRecords, run: showRecord },
  add: inHost('addSong', 'Add a song…', isEditable),
  rename: inHost('renameSong', 'Rename…', isSequence),
  remove: inHost('removeSong', 'Remove', isSequence),
  check: inHost('checkArchive', 'Check that all songs will play', hasRecords),
  patch: inHost('exportPatch', 'Export patch…', isEditable),
} satisfies Record<string, Action>;
