import { clamp } from '../../../base/numbers';
import type { Spell } from '../../../kit/compose/spelling';
import { pieces } from '../../../kit/compose/timeline';
import type { Statement } from '../../../model/program';
import type { ScoreNote } from '../../../model/score';
import { PITCH_TO_KEY } from '../layout/games';
import { gateTicks } from '../layout/laws';
import { COMPACT } from '../opcodes/operands';

/** A note stores one of this many pitches, and the layer's transposition gives the rest. */
const PITCHES = 64;

/** The least transposition that reaches as many of the coming notes as one can. */
function transpositionFor(notes: readonly ScoreNote[], from: number): number {
  let [lowest, highest] = [notes[from].key, notes[from].key];
  for (const { key } of notes.slice(from)) {
    if (Math.max(highest, key) - Math.min(lowest, key) >= PITCHES) break;
    [lowest, highest] = [Math.min(lowest, key), Math.max(highest, key)];
  }
  const least = Math.max(0, highest - PITCH_TO_KEY - (PITCHES - 1));
  return clamp(12 * Math.ceil(least / 12), least, lowest - PITCH_TO_KEY);
}

/** The gate that ends a note after exactly its length, if there is one. */
function gateFor(delay: number, length: number): number | undefined {
  const gate = Math.ceil((256 * (delay - length)) / delay);
  return delay <= COMPACT.max && gate <= 0xff && gateTicks(delay, gate) === delay - length ? gate : undefined;
}

/** One layer's notes from a tick on. A gate takes the place of a rest wherever it is exact. */
export function layerScript(spell: Spell, notes: readonly ScoreNote[], startTick: number): Statement[] {
  const statements: Statement[] = [];
  let [now, transposition, lastDelay] = [startTick, 0, -1];
  notes.forEach(({ tick, key, velocity, length }, index) => {
    statements.push(...pieces(tick - now, COMPACT.max).map((ticks) => spell('ldelay', ticks)));
    const stored = (): number => key - PITCH_TO_KEY - transposition;
    if (stored() < 0 || stored() >= PITCHES)
      statements.push(spell('transpose', (transposition = transpositionFor(notes, index))));
    const gap = (notes.at(index + 1)?.tick ?? tick + length) - tick;
    const gate = gateFor(gap, length);
    const delay = gate === undefined ? length : gap;
    if (!gate) statements.push(spell('notedv', stored(), delay, velocity));
    else if (delay === lastDelay) statements.push(spell('notevg', stored(), velocity, gate));
    else statements.push(spell('notedvg', stored(), delay, velocity, gate));
    [now, lastDelay] = [tick + delay, delay];
  });
  return [...statements, spell('end')];
}
