import type { Listing } from '../../../model/listing';
import type { Dialect } from '../../../model/program';
import { END, EXTEND_BY_OPCODE } from '../opcodes/flow';
import { condense } from './condense';
import { expand } from './expand';

const TEMPLATE = `
; A bank of one song. All channels share one list of events, and the last
; operand of each event is its step: the ticks to wait before it.
.song Tune

Tune:
.resolution 480             ; ticks in a quarter note
    .tempo 500000           ; microseconds in a quarter note: 120 BPM
    bank 0, 0, 0            ; channel, tone bank, step
    program 0, 0, 0         ; channel, voice, step
    bank 1, 0, 0
    program 1, 1, 0
    loop 0

Motif:
    note 1, cn3, 100, 900, 0    ; channel, key, velocity, gate, step
    note 0, en4, 100, 220, 0
    note 0, gn4, 90, 220, 240
    note 0, cn5, 100, 440, 240
MotifEnd:
    note 1, gn2, 100, 900, 480
    note 0, bn4, 100, 440, 0
    note 0, dn5, 90, 440, 480
    pan 0, 80, 480
    ref Motif, MotifEnd         ; plays those four notes again
    note 1, cn3, 100, 900, 480
    note 0, cn5, 100, 900, 0
    loop 960
    end
`;

/** Extends are part of the event below them. Parted from it, they would change one that nobody touched. */
function owners({ rows }: Listing): Map<number, number> {
  const owned = new Map<number, number>();
  for (let index = rows.length - 2; index >= 0; index--) {
    if (!EXTEND_BY_OPCODE.has(rows[index].opcode)) continue;
    const owner = owned.get(index + 1) ?? index + 1;
    const { opcode } = rows[owner];
    if (opcode !== END && opcode.kind !== 'data' && opcode.kind !== 'header') owned.set(index, owner);
  }
  return owned;
}

export const DIALECT: Dialect = { condense, expand, owners, template: TEMPLATE, extension: '.seq' };
