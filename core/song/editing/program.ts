import { sameBytes } from '../../base/bytes';
import { encode } from '../../kit/statements/encode';
import type { Format } from '../../model/format';
import type { Listing } from '../../model/listing';
import type { Report, Statement } from '../../model/program';
import { listingStatements, rawStatements } from '../assembly/listing-statements';

export interface Built {
  readonly bytes: Uint8Array;
  /** As they are stored. */
  readonly statements: readonly Statement[];
  /** By statement, and then the size of the file. */
  readonly offsets: readonly number[];
}

export interface Lines {
  /** One for each row and label, as the list shows them. */
  readonly listed: readonly Statement[];
  /** What an edit changes. */
  readonly statements: readonly Statement[];
}

/** A file as statements that give back its bytes. */
export interface Program extends Lines {
  /** Whether its sizes and pointers are plain numbers, because the dialect cannot work them out. */
  readonly isRaw: boolean;
  /** See `Dialect.owners`. */
  readonly owners: ReadonlyMap<number, number>;
  build(statements: readonly Statement[], report: Report): Built;
}

function store(statements: readonly Statement[], report: Report): Built {
  return { ...encode(statements, report), statements };
}

function makeProgram(format: Format, listing: Listing, bytes: Uint8Array): Program {
  const { dialect } = format;
  const listed = listingStatements(listing, bytes);
  const owners = dialect.owners?.(listing) ?? new Map<number, number>();
  const raw = (): Program => {
    return {
      listed,
      statements: rawStatements(listing, bytes, () => true),
      owners,
      isRaw: true,
      build: store,
    };
  };
  // Pointers that are not listed could not follow.
  if (listing.isPartial) return raw();
  const statements = dialect.condense(listed, listing, bytes);
  const build: Program['build'] = (edited, report) => store(dialect.expand(edited, report), report);
  const faults: string[] = [];
  const rebuilt = build(statements, (_, message) => faults.push(message));
  if (faults.length === 0 && sameBytes(rebuilt.bytes, bytes))
    return { listed, statements, owners, isRaw: false, build };
  return raw();
}

const programs = new WeakMap<Listing, Program>();

/** `listing` is that of `bytes`. The result is kept for as long as the listing is. */
export function programOf(format: Format, listing: Listing, bytes: Uint8Array): Program {
  const program = programs.get(listing) ?? makeProgram(format, listing, bytes);
  programs.set(listing, program);
  return program;
}
