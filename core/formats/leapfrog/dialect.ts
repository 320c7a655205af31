import { command, commandsOf } from '../../kit/statements/statements';
import { LIMITS } from '../../model/limits';
import type { CommandStatement, Dialect, Report, Statement } from '../../model/program';
import { LEAPSTER, SLOT, TRACK, TRACK_COUNT } from './layout/header-fields';
import { LEAPPAD_SLOTS } from './layout/structure';
import { endsLoop, ODD_LOOP_END } from './opcodes';

const TEMPLATE = `
; A Leapster sequence. For a LeapPad one, write .slot in place of .track.
; There is no tempo: a tick is 4 ms, so 128 ticks are a beat at 117 BPM.
.track Melody
.track Bass

Melody:
    program 73
    volume 100              ; the level of the notes that follow
    loop 127                ; for ever
    note en5, 64            ; key, ticks
    note gn5, 64
    note an5, 96
    bend 110, 32            ; bends the same note down, and holds it
    note gn5, 192
    rest 64
    loopend
    end

Bass:
    program 32
    volume 90
    loop 127
    note cn3, 128
    note fn2, 128
    note gn2, 256
    loopend
    end
`;

/** A loop end's link is not stored, so it is only in the way in text. */
function withoutLink(loopEnd: CommandStatement): CommandStatement {
  return { ...loopEnd, args: loopEnd.args.slice(0, loopEnd.opcode === ODD_LOOP_END ? 1 : 0) };
}

/** Fills in an optional last operand. */
function withZero(statement: CommandStatement): CommandStatement {
  return { ...statement, args: [...statement.args, { value: 0 }] };
}

function condense(statements: readonly Statement[]): Statement[] {
  const trackCount = commandsOf(statements, TRACK).length;
  return statements.flatMap((statement): Statement[] => {
    if (statement.type === 'label') return [statement];
    if (statement.opcode === TRACK_COUNT && statement.args[0].value === trackCount) return [];
    return [endsLoop(statement.opcode) ? withoutLink(statement) : statement];
  });
}

function leapsterHeader(statements: readonly Statement[], report: Report): Statement[] {
  const tracks = commandsOf(statements, TRACK);
  if (tracks.length > LIMITS.tracks)
    report(tracks[LIMITS.tracks], `There can be at most ${LIMITS.tracks} tracks.`);
  const single = (fallback: CommandStatement): CommandStatement => {
    const [first = fallback, ...repeats] = commandsOf(statements, fallback.opcode);
    for (const repeat of repeats) report(repeat, `A sequence has only one "${repeat.opcode.mnemonic}".`);
    return first;
  };
  return [
    single(command(LEAPSTER)),
    single(command(TRACK_COUNT, tracks.length)),
    ...tracks.map((track) => (track.args.length < 2 ? withZero(track) : track)),
  ];
}

function leapPadHeader(statements: readonly Statement[], report: Report): Statement[] {
  const slots = commandsOf(statements, SLOT);
  if (slots.length > LEAPPAD_SLOTS)
    report(slots[LEAPPAD_SLOTS], `A LeapPad header has ${LEAPPAD_SLOTS} slots.`);
  for (const other of [LEAPSTER, TRACK_COUNT, TRACK].flatMap((opcode) => commandsOf(statements, opcode))) {
    report(
      other,
      `"${other.opcode.mnemonic}" is for the Leapster, but ".slot" makes this a LeapPad sequence.`,
    );
  }
  return Array.from({ length: LEAPPAD_SLOTS }, (_, index) => slots.at(index) ?? command(SLOT, 0));
}

function expand(statements: readonly Statement[], report: Report): Statement[] {
  const body = statements.flatMap((statement): Statement[] => {
    if (statement.type === 'label') return [statement];
    if (statement.opcode.kind === 'header') return [];
    return [endsLoop(statement.opcode) ? withZero(withoutLink(statement)) : statement];
  });
  if (commandsOf(statements, SLOT).length > 0) return [...leapPadHeader(statements, report), ...body];
  if (
    body.length > 0 &&
    commandsOf(statements, TRACK).length + commandsOf(statements, LEAPSTER).length === 0
  ) {
    report(
      body[0],
      'No track is listed. Add ".track Label" for the Leapster, or ".slot Label" for the LeapPad.',
    );
  }
  return [...leapsterHeader(statements, report), ...body];
}

export const DIALECT: Dialect = { condense, expand, template: TEMPLATE, extension: '.syn' };
