import { asCommand } from '../../../kit/statements/statements';
import type { CommandStatement, Statement } from '../../../model/program';
import { RESOLUTION } from '../opcodes/header';

export interface SongStatements {
  /** The labels directly above `resolution`. */
  readonly labels: Statement[];
  readonly resolution: CommandStatement;
  readonly body: Statement[];
  /** Those of the next song, where a stretch may end. */
  labelsBelow: Statement[];
}

/** Cuts a file into what comes before its first song, and its songs. Each song starts at a `.resolution`. */
export function splitSongs(statements: readonly Statement[]): {
  preamble: Statement[];
  songs: SongStatements[];
} {
  const preamble: Statement[] = [];
  const songs: SongStatements[] = [];
  let current = preamble;
  for (const statement of statements) {
    const resolution = asCommand(statement, RESOLUTION);
    if (resolution) {
      const labels = current.splice(current.findLastIndex(({ type }) => type !== 'label') + 1);
      current = [];
      if (songs.length > 0) songs[songs.length - 1].labelsBelow = labels;
      songs.push({ labels, resolution, body: current, labelsBelow: [] });
    } else {
      current.push(statement);
    }
  }
  return { preamble, songs };
}
