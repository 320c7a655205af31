import { remembered } from '../../base/cache';
import type { Instruments, Patch, Program, Zone } from '../../model/instruments';
import { MIDI_MAX } from '../dsp/midi-units';

/** The same number for every way of writing one patch. */
export function patchNumber({ bank, program }: Patch): number {
  return bank * (MIDI_MAX + 1) + program;
}

const programsOf = remembered(
  ({ programs }: Instruments) => new Map(programs.map((program) => [patchNumber(program), program])),
);

export function programFor(instruments: Instruments, patch: Patch): Program | undefined {
  return programsOf(instruments).get(patchNumber(patch));
}

/** The zones that a key sounds, at any velocity unless one is given. */
export function zonesFor({ zones }: Program, key: number, velocity?: number): Zone[] {
  return zones.filter(
    ({ lowestKey, highestKey, velocities }) =>
      key >= lowestKey &&
      key <= highestKey &&
      (velocity === undefined || !velocities || (velocity >= velocities[0] && velocity <= velocities[1])),
  );
}
