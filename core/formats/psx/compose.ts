import { clamp } from '../../base/numbers';
import { spellingOf } from '../../kit/compose/spelling';
import { type Step, timeline } from '../../kit/compose/timeline';
import type { Statement } from '../../model/program';
import type { Composer, Control, Score } from '../../model/score';
import { CENTRE, CHANNELS, FOR_EVER } from './layout/messages';
import { OPCODES } from './opcodes';

const spell = spellingOf(OPCODES);
const LONGEST_QUARTER_MICROSECONDS = 0xffffff;
const FINEST_RESOLUTION = 960;

const EVENTS: Partial<Record<Control, (channel: number, value: number) => Statement>> = {
  volume: (channel, value) => spell('volume', channel, value),
  pan: (channel, value) => spell('pan', channel, value),
  bend: (channel, bend) => spell('bend', channel, 0, CENTRE + bend * CENTRE),
};

const microsecondsOf = (secondsPerTick: number, resolution: number): number =>
  clamp(Math.round(secondsPerTick * resolution * 1e6), 1, LONGEST_QUARTER_MICROSECONDS);

function statementsOf(step: Step, { ticksPerQuarter, parts, loop }: Score): (Statement | undefined)[] {
  const markerChannel = parts.at(0)?.number ?? 0;
  switch (step.type) {
    case 'note':
      return [spell('note', step.track, step.note.key, step.note.velocity)];
    case 'off':
      return [spell('off', step.track, step.note.key)];
    case 'program':
      return [spell('program', step.track, step.program)];
    case 'change':
      return [EVENTS[step.control]?.(step.track, step.value)];
    case 'tempo':
      // The header has the first, unless the loop must restate it.
      if (step.tick === 0 && loop?.startTick !== 0) return [];
      return [spell('tempo', microsecondsOf(step.secondsPerTick, ticksPerQuarter))];
    case 'loopStart':
      return [spell('loopstart', markerChannel), spell('loopcount', markerChannel, FOR_EVER)];
    case 'loopEnd':
      return [spell('loopend', markerChannel), spell('end')];
    case 'end':
      return [spell('end')];
  }
}

function write(score: Score): Statement[] {
  const { ticksPerQuarter, tempos, beatsPerBar, beatUnit } = score;
  const statements: Statement[] = [
    spell('.resolution', ticksPerQuarter),
    spell('.tempo', microsecondsOf(tempos[0].secondsPerTick, ticksPerQuarter)),
    spell('.timesignature', beatsPerBar, Math.round(Math.log2(beatUnit))),
  ];
  for (const step of timeline(score, score.parts, { tempos: true, offs: true })) {
    if (step.wait > 0) statements.push(spell('wait', step.wait));
    for (const statement of statementsOf(step, score)) if (statement) statements.push(statement);
  }
  return statements;
}

export const COMPOSER: Composer = {
  grids: ({ ticksPerQuarter }) =>
    Number.isInteger(ticksPerQuarter) && ticksPerQuarter <= FINEST_RESOLUTION ? [ticksPerQuarter] : [480],
  nearestTick: (secondsPerTick, resolution) => microsecondsOf(secondsPerTick, resolution) / resolution / 1e6,
  tracks: CHANNELS,
  polyphony: 24,
  controls: Object.keys(EVENTS) as Control[],
  bendSteps: CENTRE,
  bendRange: 2,
  programs: 128,
  write,
};
