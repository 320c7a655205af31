import { asCommand, command } from '../../../kit/statements/statements';
import type { Opcode } from '../../../model/opcode';
import type { CommandStatement, Layout, Report, Statement } from '../../../model/program';
import { DEFAULT_RESOLUTION, DEFAULT_TEMPO, SEP_VERSION, SEQ_VERSION } from '../layout/structure';
import { formOf, messageOfForm } from '../opcodes';
import { LOOP_END } from '../opcodes/controllers';
import { WAIT } from '../opcodes/events';
import * as header from '../opcodes/header';
import { splitAtSongs } from './statements';
import { StatusTracker } from './status';

/** "pQES". */
const USUAL_MAGIC = 0x70514553;
const SIZE_BYTES = 4;

/** Hands out a section's header lines, wherever in it they were written. */
class Fields {
  private readonly byOpcode = new Map<Opcode, CommandStatement>();
  /** All but the header lines. */
  readonly body: Statement[] = [];

  constructor(
    statements: readonly Statement[],
    private readonly report: Report,
  ) {
    for (const statement of statements) {
      if (
        statement.type === 'label' ||
        statement.opcode.kind !== 'header' ||
        statement.opcode === header.END_SONG
      ) {
        this.body.push(statement);
      } else if (this.byOpcode.has(statement.opcode)) {
        const hint =
          statement.opcode === header.FIRST_TEMPO ? ' To change the tempo later, write "tempo".' : '';
        report(statement, `"${statement.opcode.mnemonic}" is given twice.${hint}`);
      } else {
        this.byOpcode.set(statement.opcode, statement);
      }
    }
  }

  /** The line with the fallback's opcode, or else the fallback. */
  take(fallback: CommandStatement): CommandStatement {
    const written = this.byOpcode.get(fallback.opcode);
    this.byOpcode.delete(fallback.opcode);
    return written ?? fallback;
  }

  refuseTheRest(reason: string): void {
    for (const [{ mnemonic }, statement] of this.byOpcode) this.report(statement, `"${mnemonic}" ${reason}.`);
  }
}

function addedWaits(first: CommandStatement, second: CommandStatement): CommandStatement {
  const args = [{ value: first.args[0].value + second.args[0].value }];
  return { ...first, line: first.line ?? second.line, args };
}

/** Gives every message exactly one delta time, and a status byte where it needs one. */
function storedEvents(fields: Fields): Statement[] {
  const usesRunning = fields.take(command(header.RUNNING_STATUS, 1)).args[0].value === 1;
  const tracker = new StatusTracker();
  const stored: Statement[] = [];
  let wait: { readonly index: number; statement: CommandStatement } | undefined;
  let statusWish: boolean | undefined;
  for (const statement of fields.body) {
    if (statement.type === 'label') {
      stored.push(statement);
    } else if (statement.opcode === header.NEXT_STATUS) {
      statusWish = statement.args[0].value === 1;
    } else if (statement.opcode === WAIT) {
      wait = {
        index: wait?.index ?? stored.length,
        statement: wait ? addedWaits(wait.statement, statement) : statement,
      };
      stored[wait.index] = wait.statement;
    } else {
      const message = messageOfForm(statement.opcode)?.message;
      if (message) {
        const args = message === LOOP_END ? [statement.args[0], { value: 0 }] : statement.args;
        const choice = tracker.next(message, args);
        const hasStatus = choice === 'needed' || (statusWish ?? (choice === 'safer' || !usesRunning));
        stored.push({
          ...statement,
          opcode: formOf(message, { afterWait: wait !== undefined, hasStatus }),
          args,
        });
      } else {
        tracker.forget();
        stored.push(statement);
      }
      wait = statusWish = undefined;
    }
  }
  return stored;
}

function timing(fields: Fields): Statement[] {
  return [
    fields.take(command(header.RESOLUTION, DEFAULT_RESOLUTION)),
    fields.take(command(header.FIRST_TEMPO, DEFAULT_TEMPO)),
    fields.take(command(header.TIME_SIGNATURE, 4, 2)),
  ];
}

function sepSong(
  section: readonly Statement[],
  nextSong: Statement | undefined,
  report: Report,
): Statement[] {
  const fields = new Fields(section, report);
  const endOfSongs = section.find((statement) => asCommand(statement, header.END_SONG));
  if (endOfSongs && nextSong) report(endOfSongs, '".endsong" can only follow the last song.');
  const end = endOfSongs ?? nextSong;
  const derive = (layout: Layout): number =>
    (end ? layout.offsetOf(end) : layout.size) - layout.offsetOf(size) - SIZE_BYTES;
  const size = fields.take({ ...command(header.SIZE), args: [{ value: 0, derive }] });
  const stored = [fields.take(command(header.SONG, 0)), ...timing(fields), size, ...storedEvents(fields)];
  fields.refuseTheRest('belongs above the first ".song"');
  return stored;
}

export function expand(statements: readonly Statement[], report: Report): Statement[] {
  const [opening, ...songs] = splitAtSongs(statements);
  const fields = new Fields(opening, report);
  const magic = fields.take(command(header.MAGIC, USUAL_MAGIC));
  if (songs.length === 0) {
    const stored = [
      magic,
      fields.take(command(header.VERSION, SEQ_VERSION)),
      ...timing(fields),
      ...storedEvents(fields),
    ];
    fields.refuseTheRest('is for a SEP file, whose songs each begin with ".song"');
    return stored;
  }
  const version = fields.take(command(header.SEP_FILE_VERSION, SEP_VERSION));
  fields.refuseTheRest('cannot come before the first ".song" of a SEP file');
  const stray = fields.body.find(({ type }) => type === 'command');
  if (stray) report(stray, 'This is in no song. Put it below a ".song" line.');
  const storedSongs = songs.flatMap((song, index) => sepSong(song, songs.at(index + 1)?.[0], report));
  return [magic, version, ...fields.body, ...storedSongs];
}
