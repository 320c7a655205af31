// Whether the page's copy of a row or event can stand for a new one.
import type { Row } from '../model/listing';
import type { ControlChange, Note } from '../model/performance';

function sameItems<Item>(a: readonly Item[] | undefined, b: readonly Item[] | undefined): boolean {
  if (a === b) return true;
  if (!a || a.length !== b?.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** A row that has only moved counts as the same. */
export function sameRow(a: Row, b: Row): boolean {
  return (
    a === b ||
    (a.opcode === b.opcode &&
      a.size === b.size &&
      a.tick === b.tick &&
      a.tracks === b.tracks &&
      a.ticksPerQuarter === b.ticksPerQuarter &&
      a.remark === b.remark &&
      sameItems(a.values, b.values) &&
      sameItems(a.targets, b.targets) &&
      sameItems(a.effectiveValues, b.effectiveValues))
  );
}

function sameCurve({ pitchCurve: a = [] }: Note, { pitchCurve: b = [] }: Note): boolean {
  return (
    a.length === b.length &&
    a.every(({ tick, semitones }, index) => tick === b[index].tick && semitones === b[index].semitones)
  );
}

export function sameNote(a: Note, b: Note): boolean {
  return (
    a.command === b.command &&
    a.tick === b.tick &&
    a.endTick === b.endTick &&
    a.track === b.track &&
    a.key === b.key &&
    a.velocity === b.velocity &&
    a.length === b.length &&
    a.tied === b.tied &&
    a.implied === b.implied &&
    (a.pitchCurve === b.pitchCurve || sameCurve(a, b))
  );
}

export function sameControl(a: ControlChange, b: ControlChange): boolean {
  return (
    a.command === b.command &&
    a.tick === b.tick &&
    a.track === b.track &&
    a.controller === b.controller &&
    a.value === b.value &&
    a.notesBefore === b.notesBefore
  );
}
