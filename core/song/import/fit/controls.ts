import { clamp } from '../../../base/numbers';
import { MIDI_MAX } from '../../../kit/dsp/midi-units';
import { type Change, type Control, CONTROLS, type Part, type Score } from '../../../model/score';
import { programOf, type Stage } from '../stage';
import { combined, type Series, settled, valueAt } from './series';

/** A part's controls, each by itself. */
export type Lanes = ReadonlyMap<Control, Series>;

const ORDER = Object.keys(CONTROLS) as Control[];
const LEVELS = ['volume', 'expression', 'mainVolume'] as const;
/** Keeps rounding error from costing a bend a step. */
const NUDGE = 1e-6;

/** "modulationSpeed" as "modulation speed". */
const wordsFor = (control: Control): string =>
  control.replace(/[A-Z\d]/g, (letter) => ` ${letter.toLowerCase()}`);

function lanesOf({ changes }: Part): Map<Control, Series> {
  const lanes = new Map<Control, Change[]>();
  for (const change of changes) {
    const lane = lanes.get(change.control);
    if (lane) lane.push(change);
    else lanes.set(change.control, [change]);
  }
  return lanes;
}

/** The bend in the target's steps, of whichever range the target will have. */
function bendLane(stage: Stage, part: Part, lanes: Lanes): Series {
  const { composer, notices } = stage;
  const { bendSteps } = composer;
  const wanted = lanes.get('bendRange') ?? [];
  const given = composer.controls.includes('bendRange')
    ? wanted.map(({ tick, value }) => ({ tick, value: Math.round(value) }))
    : part.notes.map(({ tick, program }, index) => ({
        tick: index === 0 ? 0 : tick,
        value: programOf(stage, program)?.bendRange ?? composer.bendRange,
      }));
  const sources = [
    [lanes.get('bend') ?? [], 0],
    [wanted, CONTROLS.bendRange],
    [settled(given, composer.bendRange, undefined), composer.bendRange],
  ] as const;
  return combined(sources, (bend, range, actual) => {
    if (Math.abs(bend * range) > actual + 0.5 / bendSteps)
      notices.lose("Narrowed # to the range that the target's instrument can bend.", 'bend');
    const steps = actual > 0 ? Math.floor((bend * range * bendSteps) / actual + NUDGE) : 0;
    return clamp(steps, -bendSteps, bendSteps - 1) / bendSteps;
  });
}

/** A part's controls as the target has them. Those that it lacks are merged into others, or counted as lost. */
export function fittedLanes(stage: Stage, part: Part): Lanes {
  const { composer, notices } = stage;
  const has = (control: Control): boolean => composer.controls.includes(control);
  const lanes = lanesOf(part);
  if (has('bend') && lanes.has('bend')) lanes.set('bend', bendLane(stage, part, lanes));
  const merged = LEVELS.filter((level) => level === 'volume' || !has(level));
  const levels = merged.map((level) => [lanes.get(level) ?? [], MIDI_MAX] as const);
  const product = (...values: number[]): number => Math.round(values.reduce((a, b) => (a * b) / MIDI_MAX));
  lanes.set('volume', combined(levels, product));
  const accountedFor: readonly Control[] = [...merged, 'bendRange', 'damper'];
  for (const [control, lane] of lanes) {
    if (has(control)) continue;
    lanes.delete(control);
    if (accountedFor.includes(control)) continue;
    const count = settled(lane, CONTROLS[control], undefined).length;
    notices.lose(`Left out # of ${wordsFor(control)}, which the target lacks.`, 'change', count);
  }
  return lanes;
}

/** A track's lanes as one list of the changes that must be written. */
export function changesOf(lanes: Lanes, { loop, endTick }: Score): Change[] {
  const starts = (lanes.get('portamentoKey') ?? []).filter(({ tick }) => tick < endTick);
  const laneOf = (control: Control): Series => {
    const lane = lanes.get(control) ?? [];
    // A portamento's key is a command rather than a state, and it turns portamento on.
    if (control === 'portamentoKey') return starts;
    if (control === 'portamento') {
      const implied = [...starts.map(({ tick }) => ({ tick, value: 1 })), ...lane].sort(
        (a, b) => a.tick - b.tick,
      );
      const undone = starts
        .filter(({ tick }) => valueAt(implied, tick, 0) === 0)
        .map(({ tick }) => ({ tick, value: 0 }));
      return [...settled(implied, 0, loop), ...undone];
    }
    // Consoles differ in the volume that they start with, so it is always stated.
    if (control === 'volume') return settled([{ tick: 0, value: CONTROLS.volume }, ...lane], NaN, loop);
    return settled(lane, CONTROLS[control], loop);
  };
  return ORDER.flatMap((control) => laneOf(control).map(({ tick, value }) => ({ tick, control, value })))
    .filter(({ tick }) => tick <= endTick)
    .sort((a, b) => a.tick - b.tick);
}
