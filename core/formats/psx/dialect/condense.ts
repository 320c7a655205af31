import { asCommand, command } from '../../../kit/statements/statements';
import type { Listing } from '../../../model/listing';
import type { Statement } from '../../../model/program';
import { readSongs } from '../layout/structure';
import { messageOfForm } from '../opcodes';
import { LOOP_END } from '../opcodes/controllers';
import { WAIT } from '../opcodes/events';
import { END_SONG, NEXT_STATUS, RUNNING_STATUS, SIZE, TIME_SIGNATURE } from '../opcodes/header';
import { splitAtSongs } from './statements';
import { type StatusChoice, StatusTracker } from './status';

interface Line {
  readonly statement: Statement;
  /** For a message. */
  readonly status?: { readonly choice: StatusChoice; readonly isStored: boolean };
}

function linesOf(statements: readonly Statement[]): Line[] {
  const tracker = new StatusTracker();
  return statements.map((statement): Line => {
    if (statement.type === 'label' || statement.opcode === WAIT) return { statement };
    const form = messageOfForm(statement.opcode);
    if (!form) {
      tracker.forget();
      return { statement };
    }
    const { message, hasStatus } = form;
    const args = message === LOOP_END ? statement.args.slice(0, 1) : statement.args;
    const status = { choice: tracker.next(message, args), isStored: hasStatus };
    return { statement: { ...statement, opcode: message, args }, status };
  });
}

/** Gives messages their plain forms, and notes where the song departs from running status. */
function condenseSong(statements: readonly Statement[]): Statement[] {
  const lines = linesOf(statements);
  const redundant = lines.filter(({ status }) => status?.choice === 'redundant');
  const usesRunning = 2 * redundant.filter(({ status }) => status?.isStored).length <= redundant.length;
  return lines.flatMap(({ statement, status }): Statement[] => {
    if (!usesRunning && asCommand(statement, TIME_SIGNATURE)) return [statement, command(RUNNING_STATUS, 0)];
    if (!status || status.isStored === (status.choice !== 'redundant' || !usesRunning)) return [statement];
    return [command(NEXT_STATUS, Number(status.isStored)), statement];
  });
}

export function condense(
  statements: readonly Statement[],
  { rows }: Listing,
  bytes: Uint8Array,
): Statement[] {
  const songs = readSongs(bytes);
  const last = songs[songs.length - 1];
  const withoutSizes = statements.flatMap((statement): Statement[] => {
    if (statement.row === undefined) return [statement];
    const { offset, size } = rows[statement.row];
    // Each song starts where the one before it ends, so only the last can have a wrong size.
    const isWrongSize = offset > last.offset && last.claimedEnd > bytes.length;
    const kept = asCommand(statement, SIZE) && !isWrongSize ? [] : [statement];
    const closesSongs = offset + size === last.eventsEnd && last.eventsEnd < bytes.length;
    return closesSongs ? [...kept, command(END_SONG)] : kept;
  });
  return splitAtSongs(withoutSizes).flatMap(condenseSong);
}
