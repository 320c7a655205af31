import { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Diagnostic } from '../../../model/diagnostic';
import { codeOf } from '../layout/file-layout';
import { SSAR_ENTRY_SIZE, SSAR_FIRST_ENTRY } from '../layout/ssar-entries';
import { CommandLister } from './command-rows';
import { Survey } from './survey';

/** The problems of an SSAR that one entry has: those of the header, of its record, and of the commands that it runs. */
export function problemsOfEntry(bytes: Uint8Array, entry: number, all: readonly Diagnostic[]): Diagnostic[] {
  const code = codeOf('SSAR', bytes, entry);
  const builder = new ListingBuilder(bytes);
  if (code.start !== undefined && all.some(({ offset }) => offset >= code.base)) {
    new CommandLister(builder, code).listReached([{ offset: code.start }]);
  }
  const own = new Set([...builder.reported, ...new Survey(code).idleOpenings].map(({ offset }) => offset));
  return all.filter(({ offset }) => {
    if (offset >= code.base) return own.has(offset);
    return offset < SSAR_FIRST_ENTRY || Math.floor((offset - SSAR_FIRST_ENTRY) / SSAR_ENTRY_SIZE) === entry;
  });
}
