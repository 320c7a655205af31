import { decimal } from '../../base/numbers';
import type { Score } from '../../model/score';
import type { Choices } from './choices';
import type { Notices } from './stage/notices';

type Loop = NonNullable<Score['loop']>;

/** In quarter notes. A point this near to a beat was meant for it. */
const NEAR_THE_BEAT = 1 / 8;
const SIXTEENTH = 1 / 4;

/** The loop on the nearest beats, or else the nearest sixteenths. Undefined if it is there already. */
export function snappedLoop({ loop, ticksPerQuarter, origin }: Score): Loop | undefined {
  if (!loop || origin === 'game') return undefined;
  const snap = (ticks: number): number => {
    const quarters = ticks / ticksPerQuarter;
    const step = Math.abs(quarters - Math.round(quarters)) <= NEAR_THE_BEAT ? 1 : SIXTEENTH;
    return Math.round(Math.round(quarters / step) * step * ticksPerQuarter);
  };
  const startTick = snap(loop.startTick);
  const endTick = startTick + snap(loop.endTick - loop.startTick);
  const isSame = startTick === loop.startTick && endTick === loop.endTick;
  return isSame || endTick === startTick ? undefined : { startTick, endTick };
}

/** "16 beats from beat 5". */
export function loopWords({ ticksPerQuarter }: Score, { startTick, endTick }: Loop): string {
  const beats = (ticks: number): string => decimal(ticks / ticksPerQuarter, 3);
  return `${beats(endTick - startTick)} beats from beat ${beats(startTick + ticksPerQuarter)}`;
}

/** All of the song, up to the end of its last bar. */
function wholeSong({ endTick, ticksPerQuarter, beatsPerBar, beatUnit }: Score): Loop {
  const bar = (ticksPerQuarter * 4 * beatsPerBar) / beatUnit;
  const bars = Math.ceil((endTick - NEAR_THE_BEAT * ticksPerQuarter) / bar);
  return { startTick: 0, endTick: Math.round(Math.max(1, bars) * bar) };
}

export function chosenLoop(score: Score, choice: Choices['loop'], notices: Notices): Score['loop'] {
  if (choice === 'none') return undefined;
  const snapped = snappedLoop(score);
  const loop =
    choice === 'whole' ? wholeSong(score) : choice === 'snapped' ? (snapped ?? score.loop) : score.loop;
  if (!loop) notices.remark('No loop is marked, so the song plays once.');
  else if (snapped && loop === score.loop)
    notices.warn(
      `The loop is off the beat: ${loopWords(score, loop)}. With the loop set to "snapped", it is ${loopWords(score, snapped)}.`,
    );
  else notices.remark(`The loop lasts ${loopWords(score, loop)}.`);
  return loop;
}
