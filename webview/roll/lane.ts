import { computed } from '@preact/signals';
import * as v from 'valibot';
import { type Controller, CONTROLLERS } from '../../core/model/engine';
import { beatsPerMinute, secondsAt } from '../../core/kit/sequencing/time';
import { notes } from '../state/notes';
import { saved } from '../state/saved';
import { type Shown, shown } from '../state/song';
import { selectedTrack } from '../state/tracks';

type LaneId = Controller | 'velocity' | 'tempo';

const LANE_NAMES: Readonly<Record<LaneId, string>> = {
  volume: 'Volume',
  expression: 'Expression',
  pan: 'Pan',
  bend: 'Bend',
  modulation: 'Modulation',
  program: 'Program',
  bank: 'Bank',
  bendRange: 'Bend range',
  damper: 'Damper',
  mainVolume: 'Main volume',
  velocity: 'Velocity',
  tempo: 'Tempo',
};

export interface Point {
  readonly seconds: number;
  readonly value: number;
  /** The offset of the command that set it, where that is known. */
  readonly command?: number;
}

export interface Lane {
  readonly id: LaneId;
  readonly name: string;
  readonly points: readonly Point[];
  readonly min: number;
  readonly max: number;
  /** The value that the plot is filled from. */
  readonly rest: number;
}

export const chosenLane = saved('lane', v.optional(v.string()), undefined);

/** By controller and then by track. */
export const controlPoints = computed(() => {
  const byController = new Map(CONTROLLERS.map((controller) => [controller, new Map<number, Point[]>()]));
  const performance = shown.value?.performance;
  performance?.controls.forEach(({ tick, track, controller, value, command }) => {
    const byTrack = byController.get(controller);
    const owner = controller === 'mainVolume' ? 0 : track;
    if (!byTrack?.has(owner)) byTrack?.set(owner, []);
    byTrack?.get(owner)?.push({ seconds: secondsAt(performance, tick), value, command });
  });
  return byController;
});

function pointsOf({ performance }: Shown, id: LaneId, track: number): readonly Point[] {
  if (id === 'tempo') {
    const { meter, tempos } = performance;
    return tempos
      .filter(({ secondsPerTick }) => secondsPerTick > 0)
      .map((point) => ({
        seconds: point.seconds,
        value: meter.ticksPerQuarter ? beatsPerMinute(meter, point) : 1 / point.secondsPerTick,
      }));
  }
  if (id !== 'velocity') return controlPoints.value.get(id)?.get(id === 'mainVolume' ? 0 : track) ?? [];
  return notes.value
    .ofTrack(track)
    .map(({ start, note }) => ({ seconds: start, value: note.velocity, command: note.command }));
}

/** Formats differ in their units, so the scale is the smallest round one that holds the values. */
function laneOf(id: LaneId, points: readonly Point[]): Lane {
  const largest = points.reduce((most, { value }) => Math.max(most, Math.abs(value)), 1);
  const lane = { id, name: LANE_NAMES[id], points, min: 0, rest: 0 };
  if (id === 'bend') return { ...lane, min: -Math.ceil(largest), max: Math.ceil(largest) };
  if (id === 'tempo') return { ...lane, max: Math.ceil((largest * 1.2) / 10) * 10 };
  if (id === 'pan') return { ...lane, max: Math.max(127, largest), rest: 64 };
  return { ...lane, max: 2 ** Math.ceil(Math.log2(largest + 1)) - 1 };
}

/** Those that the selected track has anything for. */
export const lanes = computed((): Lane[] => {
  const song = shown.value;
  if (!song) return [];
  return (['velocity', ...CONTROLLERS, 'tempo'] as const)
    .map((id) => laneOf(id, pointsOf(song, id, selectedTrack.value ?? 0)))
    .filter(({ id, points }) => points.length > 0 || id === chosenLane.value);
});

const varies = ({ points }: Lane): boolean => points.some(({ value }) => value !== points[0].value);

export const lane = computed(
  (): Lane | undefined =>
    lanes.value.find(({ id }) => id === chosenLane.value) ?? lanes.value.find(varies) ?? lanes.value.at(0),
);

export function stepLane(): void {
  const all = lanes.value;
  chosenLane.value = all.at((all.findIndex((candidate) => candidate === lane.value) + 1) % all.length)?.id;
}
