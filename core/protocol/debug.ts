import * as v from 'valibot';
import type { TrackState } from '../model/engine';
import type { Sound } from '../song/debug/debugger';

/** A breakpoint in the gutter of the list. */
export interface BreakpointMark {
  readonly offset: number;
  readonly kind: 'plain' | 'conditional' | 'log';
  readonly isEnabled: boolean;
  readonly tooltip: string;
}

/** What the page is to show and play for the debugger. Times are seconds from the start, with every turn of a loop. */
export type DebugView =
  | {
      readonly mode: 'stopped';
      readonly seconds: number;
      readonly offset: number;
      /** -1 for none. */
      readonly track: number;
      /** `caller`: the user is looking at another line of the call stack. */
      readonly role: 'next' | 'caller' | 'fault';
      /** Whether to select the command and scroll to it. */
      readonly reveals: boolean;
      readonly tracks: readonly TrackState[];
      readonly variables: readonly number[];
      readonly sound?: Sound;
    }
  /** With the `run` that is playing already, only `until` is news. */
  | { readonly mode: 'running'; readonly run: number; readonly from: number; readonly until: number };

const seconds = v.pipe(v.number(), v.finite(), v.minValue(0));
const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const BREAKPOINT_CHANGES = ['toggle', 'enable', 'condition', 'hitCondition', 'logMessage'] as const;
export type BreakpointChange = (typeof BREAKPOINT_CHANGES)[number];

/** What the page's transport does while the debugger has it. */
const transportSchema = v.variant('type', [
  v.strictObject({ type: v.literal('heard'), run: whole, seconds }),
  v.strictObject({ type: v.literal('seek'), seconds }),
  v.strictObject({ type: v.literal('play') }),
  v.strictObject({ type: v.literal('pause') }),
]);
export type TransportEvent = v.InferOutput<typeof transportSchema>;

export const debugEventSchema = v.variant('type', [
  transportSchema,
  v.strictObject({ type: v.literal('start') }),
  v.strictObject({ type: v.literal('breakpoint'), offset: whole, change: v.picklist(BREAKPOINT_CHANGES) }),
]);
export type DebugEvent = v.InferOutput<typeof debugEventSchema>;
