import type { Dialect } from '../../../model/program';
import { condense } from './condense';
import { expand } from './expand';
import { owners } from './owners';

const TEMPLATE = `
; All channels share one list of events, and "wait" moves time on for them all.
; For a SEP file, begin each song with ".song 0", ".song 1" and so on.
.resolution 48              ; ticks in a quarter note
.tempo 500000               ; microseconds in a quarter note: 120 BPM
.timesignature 4, 2         ; 4/4

    program 0, 11           ; channel, program
    program 1, 32
    loopstart 0
    loopcount 0, 127        ; for ever
    note 1, cn3, 100        ; channel, key, velocity
    note 0, en5, 100
    wait 48
    off 0, en5
    note 0, gn5, 90
    wait 48
    off 0, gn5
    off 1, cn3
    note 1, gn2, 100
    note 0, dn5, 100
    wait 96
    off 0, dn5
    off 1, gn2
    loopend 0
    end
`;

export const DIALECT: Dialect = { condense, expand, owners, template: TEMPLATE, extension: '.seq' };
