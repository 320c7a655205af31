import { rowIndexAt } from '../../kit/listing/lookup';
import { encode } from '../../kit/statements/encode';
import { asCommand, command } from '../../kit/statements/statements';
import type { Format } from '../../model/format';
import type { CommandStatement, Statement } from '../../model/program';

/** The command that other assemblers put after the last line, if a track would otherwise run past the end. */
export function missingEnd(format: Format, written: readonly Statement[]): CommandStatement | undefined {
  const impliedEnd = format.dialect.impliedEnd?.(written);
  if (!impliedEnd || asCommand(written.at(-1), impliedEnd)) return undefined;
  const end = command(impliedEnd);
  const faults: string[] = [];
  const report = (_at: Statement, message: string): void => void faults.push(message);
  const statements = format.dialect.expand([...written, end], report);
  const { bytes, offsets } = encode(statements, report);
  if (faults.length > 0) return undefined;
  // What no track reaches is listed as data.
  const listing = format.decode(bytes, 0);
  const offset = offsets[statements.indexOf(end)];
  const row = listing.rows.at(rowIndexAt(listing, offset));
  return row?.offset === offset && row.opcode.mnemonic === impliedEnd.mnemonic ? end : undefined;
}
