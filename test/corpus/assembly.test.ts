import { beforeAll, describe, expect, it } from 'vitest';
import { disassemble } from '../../core/song/assembly/disassemble';
import { isCommand } from '../../core/song/editing/flow-graph';
import { assembleText } from '../support/assembly';
import { describeCorpus, sha256 } from '../support/corpus';
import { EDIT_PROPERTIES, opened } from '../support/edits';
import { corpusSequences } from '../support/sequences';

const EDITED_FILES = 10;
const RUNS = 3;

/** Runs a check on each file, and fails with the names of all that fail it. */
function checkEach(sequences, check) {
  const failures = sequences.flatMap(({ name, song }) => {
    try {
      check(opened(song));
      return [];
    } catch (error) {
      return `${name}: ${/Counterexample: .*/.exec(error.message) ?? error.message} ${error.cause?.message ?? ''}`;
    }
  });
  expect(failures).toEqual([]);
}

describeCorpus('assembly and editing', () => {
  describe.each(['nds', 'saturn', 'psx', 'leapfrog', 'atm'])('%s', (folder) => {
    let sequences;
    beforeAll(async () => {
      sequences = await corpusSequences(folder);
      expect(sequences.length).toBeGreaterThan(0);
    });

    it('gives back every file from its text, with commands as commands', () => {
      checkEach(sequences, ({ format, song, listing }) => {
        const text = disassemble(format, song.bytes);
        expect(sha256(assembleText(text))).toBe(sha256(song.bytes));
        expect(text.match(/^ *[a-z]\w*( |$)/gm)?.length ?? 0).toBeGreaterThanOrEqual(
          listing.rows.filter(isCommand).length,
        );
        if (listing.diagnostics.every(({ severity }) => severity !== 'error'))
          expect(text).not.toMatch(/^\.raw/m);
      });
    });

    it.each(Object.entries(EDIT_PROPERTIES))('%s', (_, check) => {
      const stride = Math.ceil(sequences.length / EDITED_FILES / Number(process.env.FUZZ_RUNS ?? 1));
      checkEach(
        sequences.filter((_, index) => index % stride === 0),
        (state) => check(state, RUNS),
      );
    });
  });
});
