import type { Signal } from '@preact/signals';
import { fitSong, rulerInSeconds, zoomPitch, zoomTime } from '../roll/view';
import { showsHex, showsKeys, showsRoll, showsSidebar } from '../state/layout';
import { showsProblems } from '../state/problems';
import { offsetsFromFile, shown } from '../state/song';
import type { Action } from './action';

const ZOOM_STEP = 1.5;

function switchOf(title: string, key: string, state: Signal<boolean>, rest?: Partial<Action>): Action {
  return { title, keys: [key], checked: () => state.value, run: () => (state.value = !state.value), ...rest };
}

export const VIEW = {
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
  sidebar: switchOf('Songs and tracks', '1', showsSidebar),
  roll: switchOf('Piano roll', '2', showsRoll),
  hex: switchOf('Hex', '3', showsHex),
  problems: switchOf('Problems', '4', showsProblems),
  keys: switchOf('Keyboard shortcuts', '?', showsKeys, { icon: 'record-keys' }),
} satisfies Record<string, Action>;
