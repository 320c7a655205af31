import { clamp } from '../../base/numbers';
import { isDirective, withReferences } from '../../kit/compose/factor';
import { spellingOf } from '../../kit/compose/spelling';
import { type Step, timeline } from '../../kit/compose/timeline';
import type { CommandStatement, Statement } from '../../model/program';
import type { Composer, Control, Lose, Score } from '../../model/score';
import { withExtends } from './dialect/events';
import { OPCODES } from './opcodes';
import { BEND_CENTRE } from './opcodes/events';
import { LONGEST_WRITTEN_TICKS, SOUNDING_CHANNELS } from './opcodes/operands';

const spell = spellingOf(OPCODES);
/** The driver refuses a song outside these. */
const RESOLUTION = { least: 24, most: 960 };
const MICROSECONDS = { least: 200_000, most: 1_500_000 };
const TONE_BANKS = 16;
const REFERENCE_REACH = 0xffff;

/** By control: the event's mnemonic, and its value. */
const EVENTS: Partial<Record<Control, (value: number) => [string, number]>> = {
  volume: (value) => ['volume', value],
  expression: (value) => ['expression', value],
  pan: (value) => ['pan', value],
  bend: (bend) => ['bend', BEND_CENTRE + bend * BEND_CENTRE],
  modulation: (depth) => ['modwheel', depth],
  damper: (isOn) => ['damper', isOn * 127],
};

const microsecondsOf = (secondsPerTick: number, resolution: number): number =>
  clamp(Math.round(secondsPerTick * resolution * 1e6), MICROSECONDS.least, MICROSECONDS.most);

/** Writes the one stream of events, in which each holds the wait before it. */
class Stream {
  readonly statements: Statement[] = [];
  private wait = 0;
  private readonly banks = new Map<number, number>();
  /** By channel: what a program change would undo. */
  private readonly undone = Array.from({ length: SOUNDING_CHANNELS }, () => new Map<Control, number>());

  constructor(
    private readonly resolution: number,
    private readonly lose: Lose,
  ) {}

  add(step: Step): void {
    this.wait += step.wait;
    if (step.type === 'note') {
      const { key, velocity, length } = step.note;
      if (length > LONGEST_WRITTEN_TICKS)
        this.lose('Shortened # to the longest that a note can last.', 'note');
      this.event('note', step.track, key, velocity, Math.min(length, LONGEST_WRITTEN_TICKS));
    } else if (step.type === 'change') this.change(step.track, step.control, step.value);
    else if (step.type === 'program') this.program(step.track, step.program);
    else if (step.type === 'tempo') {
      if (this.wait > 0) this.statements.push(spell('.tempodelay', this.wait));
      this.statements.push(spell('.tempo', microsecondsOf(step.secondsPerTick, this.resolution)));
    } else if (step.type !== 'end') this.event('loop');
  }

  private event(mnemonic: string, ...operands: number[]): void {
    // Pressure is ignored, so it serves to pass more time than one step can.
    for (; this.wait > LONGEST_WRITTEN_TICKS; this.wait -= LONGEST_WRITTEN_TICKS)
      this.statements.push(spell('pressure', 0, 0, LONGEST_WRITTEN_TICKS));
    this.statements.push(spell(mnemonic, ...operands, this.wait));
    this.wait = 0;
  }

  private change(channel: number, control: Control, value: number): void {
    const [mnemonic, stored] = EVENTS[control]?.(value) ?? [];
    if (mnemonic && stored !== undefined) this.event(mnemonic, channel, stored);
    if (control === 'pan' || control === 'bend') this.undone[channel].set(control, value);
  }

  private program(channel: number, program: number): void {
    const bank = program >> 7;
    if (this.banks.get(channel) !== bank) this.event('bank', channel, bank);
    this.banks.set(channel, bank);
    this.event('program', channel, program & 0x7f);
    for (const [control, value] of this.undone[channel])
      if (control === 'pan' || value !== 0) this.change(channel, control, value);
  }

  /** The loop is entered twice, with whichever tone banks it ended on. */
  forgetBanks(): void {
    this.banks.clear();
  }
}

/** Every part of an event's layout is one byte, but for a reference's offset. */
function sizeOf(event: CommandStatement): number {
  if (isDirective(event.opcode)) return 0;
  if (event.opcode.mnemonic === 'ref') return 4;
  return withExtends(event).reduce((size, { opcode }) => size + opcode.layout.length, 0);
}

function write(score: Score, lose: Lose): Statement[] {
  const stream = new Stream(score.ticksPerQuarter, lose);
  for (const step of timeline(score, score.parts, { tempos: true })) {
    if (step.type === 'loopStart') stream.forgetBanks();
    stream.add(step);
  }
  return [
    spell('.song', 'Song'),
    { type: 'label', name: 'Song' },
    spell('.resolution', score.ticksPerQuarter),
    ...withReferences(stream.statements, {
      refer: (start, end) => spell('ref', start, end),
      sizeOf,
      reach: REFERENCE_REACH,
    }),
    spell('end'),
  ];
}

export const COMPOSER: Composer = {
  grids: ({ ticksPerQuarter }) =>
    Number.isInteger(ticksPerQuarter) &&
    ticksPerQuarter === clamp(ticksPerQuarter, RESOLUTION.least, RESOLUTION.most)
      ? [ticksPerQuarter]
      : [480],
  nearestTick: (secondsPerTick, resolution) => microsecondsOf(secondsPerTick, resolution) / resolution / 1e6,
  tracks: SOUNDING_CHANNELS,
  polyphony: 32,
  controls: Object.keys(EVENTS) as Control[],
  bendSteps: BEND_CENTRE,
  bendRange: 2,
  programs: TONE_BANKS * 128,
  endsWholeKey: true,
  ringsOverLoop: true,
  write,
};
