import { NEVER } from '../../core/model/listing';
import { musicalTime } from '../../core/kit/sequencing/time';
import { callerName, callersByRow } from '../state/callers';
import { jumpTo, selection } from '../state/selection';
import { shown } from '../state/song';
import { showMenu } from '../widgets/menu';
import type { Action } from './action';

/** A menu is not virtual, and a file can point at one place from every row. */
const MOST_ENTRIES = 200;

export function showCallers(row: number): void {
  const meter = shown.value?.performance.meter;
  const entries = (callersByRow.value.get(row) ?? []).slice(0, MOST_ENTRIES).map((caller): Action => {
    const time = meter && caller.tick !== NEVER ? `, first run at ${musicalTime(meter, caller.tick)}` : '';
    return { title: callerName(caller) + time, keys: [], run: () => jumpTo(caller.offset) };
  });
  showMenu([entries]);
}

export const GO_TO_CALLER: Action = {
  title: 'Go to what leads here',
  keys: ['Shift+J', 'Shift+F12'],
  enabled: () => callersByRow.value.has(selection.value?.cursorRow ?? -1),
  run: () => showCallers(selection.value?.cursorRow ?? -1),
};
