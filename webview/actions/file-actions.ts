import type { HostAction } from '../../core/protocol/to-host';
import { tellHost } from '../host';
import { focusOn, showPane } from '../state/layout';
import { file, hasSongList, shown } from '../state/song';
import { currentSongId, playSong, stepSong } from '../state/song-list';
import type { Action } from './action';

const hasSong = (): boolean => shown.value !== undefined;
const hasMembers = (): boolean => file.value?.hasMembers ?? false;
const isList = (): boolean => hasSongList.value;

function inHost(action: HostAction, title: string, key: string, enabled = hasSong): Action {
  return { title, keys: [key], enabled, run: () => tellHost({ type: 'action', action }) };
}

function searchSongs(): void {
  showPane('songs');
  focusOn('song-search');
}

export const FILE = {
  playSong: { title: 'Play', keys: [], enabled: hasSong, run: () => playSong(currentSongId.value ?? '') },
  previousSong: { title: 'Previous song', keys: ['Q'], enabled: isList, run: () => stepSong(-1) },
  nextSong: { title: 'Next song', keys: ['W'], enabled: isList, run: () => stepSong(1) },
  searchSongs: { title: 'Search the songs', keys: ['/'], enabled: isList, run: searchSongs },
  bank: inHost(
    'chooseBank',
    'Choose a bank or SoundFont…',
    'B',
    () => hasSong() && shown.value?.sound.kind !== 'chip',
  ),
  format: inHost('chooseFormat', 'Choose the format…', 'Shift+F', () => true),
  midi: inHost('exportMidi', 'Export MIDI…', 'E'),
  wav: inHost('exportWav', 'Export WAV…', 'Shift+E'),
  cHeader: {
    ...inHost('exportCHeader', 'Export C header…', '', () => shown.value?.format.livesInFlash ?? false),
    keys: [],
  },
  extractSong: inHost('extractSong', 'Extract this song…', 'Y', () => hasSong() && hasMembers()),
  extractAll: inHost('extractAll', 'Extract all…', 'Shift+Y', hasMembers),
  replace: inHost(
    'replaceSong',
    'Replace this song…',
    'Shift+R',
    () => hasMembers() && !file.value?.readOnly,
  ),
  assembly: inHost('openAssembly', 'Open as assembly', 'A'),
  compare: inHost('compareWith', 'Compare with…', 'K'),
  compareCommitted: inHost('compareCommitted', 'Compare with the committed version', 'Shift+K'),
} satisfies Record<string, Action>;
