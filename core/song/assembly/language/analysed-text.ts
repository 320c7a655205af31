import { lastAtMost } from '../../../base/lookup';
import type { Diagnostic } from '../../../model/diagnostic';
import type { Listing } from '../../../model/listing';
import { looseSong } from '../../../model/song';
import { analyse } from '../../analysis/analyse';
import { driftDiagnostics } from '../../analysis/out-of-step';
import { assembleSource, type Assembly } from '../assemble';
import { placeOfLine } from '../parse';
import { type Place, type Problem, ProblemList } from '../problems';
import { readSource, type Source, type SourceOptions, START_OF_TEXT } from '../source';

/** Both count from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A position just past the end counts, since that is where the cursor is after typing a word. */
export function touches(place: Place, { line, column }: Position): boolean {
  return line === place.line && column >= place.column && column <= place.endColumn;
}

/** One version of a text. It is parsed at once, and assembled and decoded only when that is asked for. */
export class AnalysedText {
  readonly source: Source;
  private readonly problemList = new ProblemList();
  private assembled?: Assembly;
  private decoded?: Listing;

  constructor(
    readonly text: string,
    readonly options: SourceOptions,
  ) {
    this.source = readSource(text, options, this.problemList);
  }

  get assembly(): Assembly {
    return (this.assembled ??= assembleSource(this.source, this.problemList));
  }

  /** Absent if the text has errors. */
  get listing(): Listing | undefined {
    const { format, bytes } = this.assembly;
    return (this.decoded ??= bytes && format?.decode(bytes, 0));
  }

  /** The assembler's problems, then the decoder's. Those are only warnings, since the text does give a file. */
  problems(): Problem[] {
    const { problems, lineOffsets } = this.assembly;
    const placed = this.source.lines
      .flatMap((line) => {
        const offset = lineOffsets.at(line.line);
        return offset === undefined || !line.mnemonic ? [] : { offset, place: placeOfLine(line) };
      })
      .sort((a, b) => a.offset - b.offset);
    const reported = new Set(problems.map(({ line }) => line));
    const diagnostics = placed.length === 0 ? [] : this.diagnostics();
    const decoded = diagnostics.flatMap(({ severity, offset, message }): Problem[] => {
      const index = lastAtMost(placed, offset, (each) => each.offset);
      const place = index < 0 ? START_OF_TEXT : placed[index].place;
      const problem = this.problemList.shown(severity === 'info' ? 'info' : 'warning', place, message);
      return reported.has(problem.line) ? [] : [problem];
    });
    return [...problems, ...decoded];
  }

  private diagnostics(): Diagnostic[] {
    const {
      listing,
      assembly: { format, bytes },
    } = this;
    if (!listing || !format || !bytes) return [];
    const trace =
      listing.tracks.length > 1 ? analyse(looseSong(format, bytes), {}, listing).listing.trace : undefined;
    return [...listing.diagnostics, ...driftDiagnostics(listing, trace?.drifts ?? [])];
  }
}
