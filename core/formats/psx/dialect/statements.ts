import { asCommand } from '../../../kit/statements/statements';
import type { Statement } from '../../../model/program';
import { SONG } from '../opcodes/header';

/** What comes before the first `.song`, and then each song from its `.song` on. */
export function splitAtSongs(statements: readonly Statement[]): Statement[][] {
  const sections: Statement[][] = [[]];
  for (const statement of statements) {
    if (asCommand(statement, SONG)) sections.push([]);
    sections[sections.length - 1].push(statement);
  }
  return sections;
}
