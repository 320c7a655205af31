import type { BreakpointChange } from '../../core/protocol/debug';
import { canRun } from '../../core/song/debug/line-map';
import { breakpoints, tellDebugger } from '../state/debugging';
import { driver } from '../state/playback';
import { cursorRow } from '../state/selection';
import { shown } from '../state/song';
import type { Action } from './action';

function onBreakpoint(title: string, change: BreakpointChange, keys: readonly string[] = []): Action {
  return {
    title,
    keys,
    enabled: () => cursorRow.value !== undefined && canRun(cursorRow.value),
    run: () => tellDebugger({ type: 'breakpoint', offset: cursorRow.value?.offset ?? 0, change }),
  };
}

export const DEBUGGING = {
  start: {
    title: 'Debug this song',
    keys: ['F5'],
    // The workbench acts on it, since it may mean Continue or a launch configuration.
    keyScope: 'browser',
    enabled: () => shown.value !== undefined && !driver.value,
    run: () => tellDebugger({ type: 'start' }),
  },
  toggle: onBreakpoint('Toggle breakpoint', 'toggle', ['F9']),
  condition: onBreakpoint('Breakpoint condition…', 'condition', ['Shift+F9']),
  hitCount: onBreakpoint('Breakpoint hit count…', 'hitCondition', ['Alt+F9']),
  logMessage: onBreakpoint('Breakpoint log message…', 'logMessage', ['Ctrl+Shift+F9']),
  enable: {
    ...onBreakpoint('Enable or disable the breakpoint', 'enable', ['Ctrl+F9']),
    enabled: () => breakpoints.value.has(cursorRow.value?.offset ?? -1),
  },
} satisfies Record<string, Action>;
