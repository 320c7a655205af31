import { toS16 } from '../../base/bytes';
import { ALIGN, DATA, operandsOf } from '../../kit/listing/commands';
import { shortestSize } from '../../kit/statements/operands';
import { asCommand, command } from '../../kit/statements/statements';
import type { Listing } from '../../model/listing';
import type { Argument, CommandStatement, Dialect, Layout, Statement } from '../../model/program';
import { goesOn } from './decode/places';
import type { Game } from './layout/games';
import { OPENERS } from './opcodes/data';
import { isDistance } from './opcodes/operands';

const EXTENSIONS = { oot: '.seq', mm: '.zseq', sm64: '.m64' };

const template = (game: Game): string => `
; The sequence script starts channels, and each channel starts layers, which play the notes.
; A quarter note is 48 ticks. The instruments are those of bank ${game.isZelda ? '0x03' : '0x25'}.
.sequence Sequence
    mutebhv 0x20
    mutescale 50
    initchan 0x0003         ; channels 0 and 1
    vol 100
    tempo 120
Loop:
    ldchan 0, Melody
    ldchan 1, Bass
    delay 384               ; two bars
    jump Loop

.channel Melody
    noshort                 ; notes carry their own velocity
    ldlayer 0, Tune
    instr ${game.isZelda ? '1                 ; oboe' : '6                 ; pan flute'}
    pan 48
    delay 384
    end

.layer Tune
    notedvg en4, 48, 100, 32    ; pitch, ticks, velocity, silent share of 256
    notevg gn4, 90, 32          ; as long as the last
    notedv an4, 96, 110         ; held to its end
    notedvg gn4, 144, 100, 16
    ldelay 48
    end

.channel Bass
    noshort
    ldlayer 0, BassLine
    instr ${game.isZelda ? '12                ; pizzicato strings' : '1                 ; slap bass'}
    delay 384
    end

.layer BassLine
    loop 2
    notedvg cn3, 96, 100, 64
    notevg gn2, 90, 64
    loopend
    end
`;

/** The console reads an envelope's numbers whole, which it can do only at an even offset. */
function alignEnvelope(written: Statement[], offset: number): void {
  if (offset % 2 !== 0) return;
  const padding = asCommand(written.at(-1), DATA);
  if (padding?.args.length === 1 && padding.args[0].value === 0) written.pop();
  written.push(command(ALIGN, 2));
}

/** Says of each stretch what it is, since a mnemonic means something else at each level. */
function condense(statements: readonly Statement[], { rows }: Listing): Statement[] {
  const written: Statement[] = [];
  const labels: Statement[] = [];
  let section: string | undefined;
  let isFlowing = false;
  for (const statement of statements) {
    if (statement.type === 'label') {
      labels.push(statement);
      continue;
    }
    const { opcode, args, row: index = 0 } = statement;
    const opener = OPENERS.find(({ opens }) => opens === opcode.section);
    if (opener && (opener.opens !== section || (labels.length > 0 && !isFlowing))) {
      if (opener.opens === 'envelope') alignEnvelope(written, rows[index].offset);
      written.push(command(opener));
      section = opener.opens;
    }
    const isUnused = operandsOf(opcode).at(0)?.optional === true && args[0].value === 0;
    written.push(...labels.splice(0), isUnused ? { ...statement, args: [] } : statement);
    isFlowing = opcode.kind !== 'data' && section !== 'table' && goesOn(rows[index], 'channel');
  }
  return [...written, ...labels];
}

/** Gives each label that is stored as a distance the way to work that out. */
function withDistances(statement: CommandStatement): CommandStatement {
  const operands = operandsOf(statement.opcode);
  if (!operands.some(isDistance)) return statement;
  const args = statement.args.map((argument, index): Argument => {
    const { label, value } = argument;
    if (label === undefined || !isDistance(operands[index])) return argument;
    const derive = (layout: Layout): number => {
      const distance =
        layout.offsetOf(label) + value - layout.offsetOf(expanded) - shortestSize(statement.opcode);
      // The driver adds in 16 bits, so the longer kind of distance reaches every offset.
      return operands[index].codec.max > 0xff ? toS16(distance) : distance;
    };
    return { ...argument, derive };
  });
  const expanded = { ...statement, args };
  return expanded;
}

function expand(statements: readonly Statement[]): Statement[] {
  return statements.map((statement) => {
    if (statement.type === 'label') return statement;
    const lacksOperand = statement.args.length === 0 && operandsOf(statement.opcode).at(0)?.optional;
    return lacksOperand ? { ...statement, args: [{ value: 0 }] } : withDistances(statement);
  });
}

export function dialectOf(game: Game): Dialect {
  return { condense, expand, template: template(game), extension: EXTENSIONS[game.id] };
}
