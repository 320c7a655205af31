import { commandsOf } from '../../../kit/statements/statements';
import type { Dialect } from '../../../model/program';
import type { Magic } from '../layout/file-layout';
import { FLOW } from '../opcodes/flow';
import { UNPADDED, UNUSED_ENTRY } from '../opcodes/header';
import { condense } from './condense';
import { expand } from './expand';

const SSEQ_TEMPLATE = `; A note is its key, a velocity and a length. A quarter note is 48 ticks.
    alloctrack 0x0007           ; tracks 0, 1 and 2
    opentrack 1, Bass
    opentrack 2, Drums
    tempo 112
    prg 73
Melody:
    en5 100, 48
    gn5 96, 24
    an5 104, 72
    gn5 92, 48
    fn5 100, 48
    en5 92, 24
    dn5 96, 120
    jump Melody

Bass:
    prg 33
BassLoop:
    cn2 110, 96
    an1 104, 96
    fn1 110, 96
    gn1 104, 96
    jump BassLoop

Drums:
    prg 127
DrumLoop:
    cn2 110, 24                 ; kick
    fs2 70, 24                  ; hi-hat
    dn2 100, 24                 ; snare
    fs2 70, 24
    jump DrumLoop
`;

const SSAR_TEMPLATE = `; An entry is a label, then its bank, volume, channel priority, player priority and player.
.entry Confirm, 0, 127, 64, 64, 0
.entry Cancel, 0, 127, 64, 64, 0

; A note is its key, a velocity and a length. A quarter note is 48 ticks.
Confirm:
    prg 80
    cn5 100, 6
    gn5 100, 18
    fin

Cancel:
    prg 80
    sweep_pitch 320             ; slide down from five semitones above
    cn4 100, 18
    fin
`;

export function dialectFor(magic: Magic): Dialect {
  return {
    condense: (statements, listing, bytes) => condense(magic, statements, listing, bytes),
    expand: (statements, report) => expand(magic, statements, report),
    impliedEnd: (statements) =>
      commandsOf(statements, UNPADDED).length > 0
        ? undefined
        : FLOW.find(({ mnemonic }) => mnemonic === 'fin'),
    ...(magic === 'SSEQ'
      ? { template: SSEQ_TEMPLATE, extension: '.sseq', textExtensions: ['.smft'] }
      : {
          template: SSAR_TEMPLATE,
          extension: '.ssar',
          entryTable: { extension: '.mus', unused: UNUSED_ENTRY },
        }),
  };
}
