import { clamp } from '../../base/numbers';
import { spellingOf } from '../../kit/compose/spelling';
import { type Step, timeline } from '../../kit/compose/timeline';
import type { Statement } from '../../model/program';
import {
  type Composer,
  type Control,
  CONTROLS,
  type Lose,
  type Part,
  type Score,
  type ScoreNote,
} from '../../model/score';
import { CENTRE, CHANNELS, FOR_EVER, FULL } from './layout/messages';
import { OPCODES } from './opcodes';

const spell = spellingOf(OPCODES);
const LONGEST_QUARTER_MICROSECONDS = 0xffffff;
const FINEST_RESOLUTION = 960;

const microsecondsOf = (secondsPerTick: number, resolution: number): number =>
  clamp(Math.round(secondsPerTick * resolution * 1e6), 1, LONGEST_QUARTER_MICROSECONDS);

/** Writes a channel's messages. The library applies them to the notes of its program, not to those of the channel. */
class ChannelWriter {
  private program = 0;
  private bend = 0;
  private bendRange: number = CONTROLS.bendRange;

  /** `ranges` has the bend range that each program is known to have. */
  constructor(
    private readonly channel: number,
    private readonly ranges: Map<number, number>,
  ) {}

  choose(program: number): Statement {
    this.program = program;
    return spell('program', this.channel, program);
  }

  /** A note starts unbent, so the bend is restated once all of a chord has started. */
  start({ key, velocity }: ScoreNote, isChordOpen: boolean): Statement[] {
    return [
      spell('note', this.channel, key, velocity),
      ...(this.bend === 0 || isChordOpen ? [] : this.bending()),
    ];
  }

  end({ key, program }: ScoreNote): Statement[] {
    const { channel, program: current } = this;
    const off = spell('off', channel, key);
    return program === current ? [off] : [this.choose(program), off, this.choose(current)];
  }

  change(control: Control, value: number): Statement[] {
    if (control === 'volume' || control === 'pan') return [spell(control, this.channel, value)];
    if (control === 'bend') this.bend = value;
    else this.bendRange = Math.min(FULL, Math.round(value));
    return control === 'bend' || this.bend !== 0 ? this.bending() : [];
  }

  private bending(): Statement[] {
    const { channel, program, bend, bendRange, ranges } = this;
    const bending = spell('bend', channel, 0, CENTRE + bend * CENTRE);
    if (bend === 0 || ranges.get(program) === bendRange) return [bending];
    ranges.set(program, bendRange);
    return [
      spell('rpnhigh', channel, 0),
      spell('rpnlow', channel, 0),
      spell('data', channel, bendRange),
      bending,
    ];
  }
}

function partsThatShare({ parts }: Score): number {
  const programs = parts.map(({ notes }) => new Set(notes.map(({ program }) => program)));
  return programs.filter((own) =>
    programs.some((other) => other !== own && [...own].some((program) => other.has(program))),
  ).length;
}

function overlapsOf({ notes }: Part): number {
  const ends = new Map<number, number>();
  return notes.filter(({ tick, length, key }) => {
    const end = ends.get(key) ?? 0;
    ends.set(key, tick + length);
    return tick < end && end !== tick + length;
  }).length;
}

function write(score: Score, lose: Lose): Statement[] {
  const { ticksPerQuarter, tempos, beatsPerBar, beatUnit, parts, loop } = score;
  lose(
    '# play the same program as another. The console’s sound library makes them share their volume, pan, bend and the ends of notes.',
    'part',
    partsThatShare(score),
  );
  for (const part of parts)
    lose(
      'The console’s sound library will end # early, together with an earlier one on the same key.',
      'note',
      overlapsOf(part),
    );
  const ranges = new Map<number, number>();
  const channels = Array.from({ length: CHANNELS }, (_, channel) => new ChannelWriter(channel, ranges));
  const markerChannel = parts.at(0)?.number ?? 0;
  const statementsOf = (step: Step, next: Step | undefined): Statement[] => {
    switch (step.type) {
      case 'note':
        return channels[step.track].start(
          step.note,
          next?.type === 'note' && next.wait === 0 && next.track === step.track,
        );
      case 'off':
        return channels[step.track].end(step.note);
      case 'program':
        return [channels[step.track].choose(step.program)];
      case 'change':
        return channels[step.track].change(step.control, step.value);
      case 'tempo':
        // The header has the first, unless the loop must restate it.
        if (step.tick === 0 && loop?.startTick !== 0) return [];
        return [spell('tempo', microsecondsOf(step.secondsPerTick, ticksPerQuarter))];
      case 'loopStart':
        ranges.clear();
        return [spell('loopstart', markerChannel), spell('loopcount', markerChannel, FOR_EVER)];
      case 'loopEnd':
        return [spell('loopend', markerChannel), spell('end')];
      case 'end':
        return [spell('end')];
    }
  };
  return [
    spell('.resolution', ticksPerQuarter),
    spell('.tempo', microsecondsOf(tempos[0].secondsPerTick, ticksPerQuarter)),
    spell('.timesignature', beatsPerBar, Math.round(Math.log2(beatUnit))),
    ...timeline(score, parts, { tempos: true, offs: true }).flatMap((step, index, steps) => [
      ...(step.wait > 0 ? [spell('wait', step.wait)] : []),
      ...statementsOf(step, steps.at(index + 1)),
    ]),
  ];
}

export const COMPOSER: Composer = {
  grids: ({ ticksPerQuarter }) =>
    Number.isInteger(ticksPerQuarter) && ticksPerQuarter <= FINEST_RESOLUTION ? [ticksPerQuarter] : [480],
  nearestTick: (secondsPerTick, resolution) => microsecondsOf(secondsPerTick, resolution) / resolution / 1e6,
  tracks: CHANNELS,
  polyphony: 24,
  controls: ['volume', 'pan', 'bendRange', 'bend'],
  bendSteps: CENTRE,
  bendRange: 2,
  programs: 128,
  write,
};
