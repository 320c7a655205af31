import type { Listing } from './listing';
import type { Opcode } from './opcode';

/** Where the assembler has put everything. Sizes never depend on labels or derived values. */
export interface Layout {
  /** The offset of a label or of one of the statements being assembled. */
  offsetOf(place: string | Statement): number;
  /** Of the whole file. */
  readonly size: number;
}

export interface Argument {
  /** The number; with a label, the bytes to add to that label's offset. */
  readonly value: number;
  /** Stored as the label's offset in the file, unless `derive` says otherwise. */
  readonly label?: string;
  /** Bytes, for a variable-width number that is stored longer than it need be. Written `48:2`. */
  readonly width?: number;
  /** Works out the stored number once the layout is known. Throws InputError if it cannot be expressed. */
  readonly derive?: (layout: Layout) => number;
}

/** Where a statement came from. A dialect keeps it when it rewrites the statement. */
export interface Origin {
  /** The index of a listing's row. */
  readonly row?: number;
  /** A line of assembly text, from 0. */
  readonly line?: number;
}

export interface LabelStatement extends Origin {
  readonly type: 'label';
  readonly name: string;
}

export interface CommandStatement extends Origin {
  readonly type: 'command';
  readonly opcode: Opcode;
  readonly args: readonly Argument[];
}

/** A sequence without offsets. Assembly text and structural edits are both ways of changing these. */
export type Statement = LabelStatement | CommandStatement;

/** Tells of a fault in a statement, or in the argument with this index. */
export type Report = (at: Statement, message: string, argument?: number) => void;

/**
 * A format's part in assembling. For every sound file, assembling `expand(condense(statements))` gives its bytes.
 */
export interface Dialect {
  /**
   * From one statement for each row and label of a listing, to what a person would write: without the sizes,
   * pointers and counts that `expand` can work out. One that differs from what it would work out is kept.
   */
  condense(statements: readonly Statement[], listing: Listing, bytes: Uint8Array): Statement[];
  /** Puts back all that `condense` leaves out, and gives labelled arguments their `derive`. */
  expand(statements: readonly Statement[], report: Report): Statement[];
  /**
   * By the index of a row that is part of another command, as a note off is: the index of that command.
   * Edits keep the two together.
   */
  owners?(listing: Listing): ReadonlyMap<number, number>;
  /** A short commented song for "New sequence", without the `.format` line. */
  readonly template: string;
  /** The extension of an assembled file, with its dot. */
  readonly extension: string;
  /** Extensions of assembly text that is in this format unless it says otherwise. */
  readonly textExtensions?: readonly string[];
  /** Where text can list `.entry` lines under `@SEQ_TABLE`: the extension of such text, and what fills a gap. */
  readonly entryTable?: { readonly extension: string; readonly unused: Opcode };
  /** The command that ends a track, where other assemblers add one after the last of these statements. */
  impliedEnd?(statements: readonly Statement[]): Opcode | undefined;
}
