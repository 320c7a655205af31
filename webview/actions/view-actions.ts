import type { Signal } from '@preact/signals';
import { fitSong, rulerInSeconds, zoomPitch, zoomTime } from '../roll/view';
import type { Pane } from '../state/arrangement';
import { focusNextPane, shows, showsKeys, togglePane } from '../state/layout';
import { showsProblems } from '../state/problems';
import { hasSongList, offsetsFromFile, shown } from '../state/song';
import type { Action } from './action';

const ZOOM_STEP = 1.5;

function switchOf(title: string, key: string, state: Signal<boolean>, rest?: Partial<Action>): Action {
  return { title, keys: [key], checked: () => state.value, run: () => (state.value = !state.value), ...rest };
}

function paneSwitch(title: string, key: string, pane: Pane): Action {
  return { title, keys: [key], checked: () => shows(pane), run: () => togglePane(pane) };
}

export const VIEW = {
  nextPane: { title: 'Next pane', keys: ['F6'], run: () => focusNextPane(1) },
  previousPane: { title: 'Previous pane', keys: ['Shift+F6'], run: () => focusNextPane(-1) },
  zoomIn: { title: 'Zoom in', keys: ['+', '='], icon: 'zoom-in', run: () => zoomTime(ZOOM_STEP) },
  zoomOut: { title: 'Zoom out', keys: ['-'], icon: 'zoom-out', run: () => zoomTime(1 / ZOOM_STEP) },
  taller: { title: 'Taller notes', keys: ['H'], run: () => zoomPitch(ZOOM_STEP) },
  flatter: { title: 'Flatter notes', keys: ['Shift+H'], run: () => zoomPitch(1 / ZOOM_STEP) },
  fit: { title: 'Fit the whole song', keys: ['Z'], icon: 'screen-full', run: fitSong },
  ruler: switchOf('Ruler in seconds', 'R', rulerInSeconds, {
    icon: 'watch',
    enabled: () => Boolean(shown.value?.performance.meter.ticksPerQuarter),
  }),
  offsets: switchOf('Offsets from the start of the file', 'U', offsetsFromFile, {
    icon: 'file-binary',
    enabled: () => Boolean(shown.value?.fileOffset),
  }),
  songs: { ...paneSwitch('Songs', 'P', 'songs'), enabled: () => hasSongList.value },
  sidebar: paneSwitch('Tracks', '1', 'sidebar'),
  roll: paneSwitch('Piano roll', '2', 'roll'),
  hex: paneSwitch('Hex', '3', 'hex'),
  problems: switchOf('Problems', '4', showsProblems),
  keys: switchOf('Keyboard shortcuts', '?', showsKeys, { icon: 'record-keys' }),
} satisfies Record<string, Action>;
