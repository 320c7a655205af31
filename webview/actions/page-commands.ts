import type { PageCommand } from '../../core/protocol/to-page';
import { INSTRUMENTS, showInstruments } from '../instruments/actions';
import type { Action } from './action';
import { NAVIGATION } from './navigation-actions';
import { PLAYBACK } from './playback-actions';
import { VIEW } from './view-actions';

const ACTIONS: Readonly<Record<PageCommand, Action>> = {
  playPause: PLAYBACK.playPause,
  stop: PLAYBACK.stop,
  find: NAVIGATION.find,
  goToOffset: NAVIGATION.goToOffset,
  showKeys: VIEW.keys,
  showInstruments: { ...INSTRUMENTS.show, run: () => showInstruments() },
};

export function runPageCommand(command: PageCommand): void {
  ACTIONS[command].run();
}
