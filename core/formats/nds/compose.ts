import { clamp } from '../../base/numbers';
import { withSubroutines } from '../../kit/compose/factor';
import { label, spellingOf } from '../../kit/compose/spelling';
import { type Step, timeline } from '../../kit/compose/timeline';
import type { Statement } from '../../model/program';
import type { Composer, Control, Part, Score } from '../../model/score';
import { TRACK_COUNT } from './layout/instruction';
import { TICKS_PER_QUARTER } from './layout/timing';
import { tableFor } from './opcodes/table';

const spell = spellingOf(tableFor('SSEQ'));
const BEND_STEPS = 128;
const FASTEST_TEMPO = 0xffff;

type Write = (value: number) => Statement;
const plain =
  (mnemonic: string, ...operands: number[]): Write =>
  (value) =>
    spell(mnemonic, ...operands, value);

const COMMANDS: Partial<Record<Control, Write>> = {
  mainVolume: plain('main_volume'),
  volume: plain('volume'),
  expression: plain('volume2'),
  pan: plain('pan'),
  bendRange: (semitones) => spell('bendrange', Math.round(semitones)),
  bend: (bend) => spell('pitchbend', bend * BEND_STEPS),
  modulation: plain('mod_depth'),
  portamentoTime: plain('porta_time'),
  portamentoKey: plain('porta'),
  portamento: plain('porta_switch'),
  priority: plain('prio'),
  modulationSpeed: plain('mod_speed'),
  modulationTarget: plain('mod_type'),
  modulationRange: plain('mod_range'),
  modulationDelay: plain('mod_delay'),
  sweep: plain('sweep_pitch'),
  attack: plain('attack'),
  decay: plain('decay'),
  sustain: plain('sustain'),
  release: plain('release'),
  variable0: plain('setvar', 0),
  variable1: plain('setvar', 1),
  variable2: plain('setvar', 2),
  variable3: plain('setvar', 3),
};

/** Turns a tick's seconds into a tempo and back, as a musician counts. The console runs 0.023% slower than that. */
const reciprocal = (value: number): number => 60 / TICKS_PER_QUARTER / value;
const tempoOf = (secondsPerTick: number): number =>
  clamp(Math.round(reciprocal(secondsPerTick)), 1, FASTEST_TEMPO);

function statementOf(step: Step, loopName: string): Statement | undefined {
  switch (step.type) {
    case 'note':
      return spell('note', step.note.key, step.note.velocity, step.note.length);
    case 'program':
      return spell('prg', step.program);
    case 'change':
      return COMMANDS[step.control]?.(step.value);
    case 'tempo':
      return spell('tempo', tempoOf(step.secondsPerTick));
    case 'loopStart':
      return label(loopName);
    case 'loopEnd':
      return spell('jump', loopName);
    default:
      return spell('fin');
  }
}

function trackOf(score: Score, part: Part): Statement[] {
  const name = `Track${part.number}`;
  const statements: Statement[] = [label(name), spell('notewait', 0)];
  for (const step of timeline(score, [part], { tempos: part.number === 0 })) {
    if (step.wait > 0) statements.push(spell('wait', step.wait));
    const statement = statementOf(step, `${name}Loop`);
    if (statement) statements.push(statement);
  }
  return statements;
}

function write(score: Score): Statement[] {
  const conductor: Part = { number: 0, name: '', drums: false, notes: [], changes: [] };
  const first = score.parts.find(({ number }) => number === 0) ?? conductor;
  const others = score.parts.filter((part) => part !== first);
  const opening = others.map(({ number }) => spell('opentrack', number, `Track${number}`));
  const tracks = [first, ...others].flatMap((part) => trackOf(score, part));
  return [
    ...(others.length > 0 ? [spell('alloctrack'), ...opening] : []),
    ...withSubroutines(tracks, { call: (name) => spell('call', name), return: spell('ret') }),
  ];
}

export const COMPOSER: Composer = {
  // A finer grid is written as a faster tempo.
  grids: () => [1, 2, 4, 8, 16].map((times) => times * TICKS_PER_QUARTER),
  nearestTick: (secondsPerTick) => reciprocal(tempoOf(secondsPerTick)),
  tracks: TRACK_COUNT,
  polyphony: 16,
  controls: Object.keys(COMMANDS) as Control[],
  bendSteps: BEND_STEPS,
  bendRange: 2,
  programs: 0x8000,
  ringsOverLoop: true,
  write,
};
