import type { Performance } from '../../../model/performance';
import { controlChange, textEvent, type TimedEvent } from './events';

/** The ways of marking a loop, with words for a menu. Players disagree: CC 111 starts a loop in one and ends it in another. */
export const LOOP_STYLES = {
  markers: 'loopStart and loopEnd markers',
  cc111: 'CC 111 at the start (RPG Maker)',
  cc110: 'CC 110 at the start, CC 111 at the end (LeapFrog)',
  cc116: 'CC 116 at the start, CC 117 at the end (XMI, EMIDI)',
  none: 'No loop marks',
} as const;
export type LoopStyle = keyof typeof LOOP_STYLES;

/** The controllers go on `channel`. The value at a loop's start is its count, in each convention's way of saying for ever. */
export function loopMarks(style: LoopStyle, loop: Performance['loop'], channel: number): TimedEvent[] {
  if (!loop) return [];
  const { startTick, endTick } = loop;
  switch (style) {
    case 'markers':
      return [textEvent(startTick, 'marker', 'loopStart'), textEvent(endTick, 'marker', 'loopEnd')];
    case 'cc111':
      return [controlChange(startTick, channel, 111, 0)];
    case 'cc110':
      return [controlChange(startTick, channel, 110, 127), controlChange(endTick, channel, 111, 0)];
    case 'cc116':
      return [controlChange(startTick, channel, 116, 0), controlChange(endTick, channel, 117, 127)];
    case 'none':
      return [];
  }
}
