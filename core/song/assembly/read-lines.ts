import { TableReader } from './entry-table';
import type { Includes } from './includes';
import { parseLine, type SourceLine } from './parse';
import { Preprocessor } from './preprocess';
import type { Place, ProblemList } from './problems';

export interface ReadLines {
  /** In order, with those of included files. */
  readonly lines: SourceLine[];
  /** Where the table of a `.mus` file starts, if there is one. */
  readonly table?: Place;
  readonly lacksInclude: boolean;
}

export function readLines(text: string, includes: Includes | undefined, problems: ProblemList): ReadLines {
  const lines: SourceLine[] = [];
  const table = new TableReader(problems);
  const preprocessor = new Preprocessor(includes, problems, (tokens) => {
    const line = table.claims(tokens) ? table.read(tokens) : parseLine(tokens, problems);
    if (line) lines.push(line);
  });
  preprocessor.read(text);
  return { lines, table: table.start, lacksInclude: preprocessor.lacksInclude };
}
