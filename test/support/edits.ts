import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { hexBytes } from '../../core/base/numbers';
import { operandsOf } from '../../core/kit/listing/commands';
import { RowDescriber } from '../../core/kit/listing/describe';
import { InputError } from '../../core/model/diagnostic';
import { perform } from '../../core/song/analysis/perform';
import { disassemble } from '../../core/song/assembly/disassemble';
import { applyEdit } from '../../core/song/editing/apply-edit';
import { isCommand } from '../../core/song/editing/flow-graph';
import { expectPartition, fuzzOptions } from './fuzz';

const COMPARED_TICKS = 3000;

/** Far quicker than `toEqual` on a long listing. */
function expectSameListing({ rows, ...rest }, { rows: expectedRows, ...expectedRest }) {
  const index = rows.findIndex((row, at) => !isDeepStrictEqual(row, expectedRows[at]));
  expect({ ...rest, count: rows.length, row: rows[index] }).toEqual({
    ...expectedRest,
    count: expectedRows.length,
    row: expectedRows[index],
  });
}

/** A song as the editor holds it. `edit` gives the next such state. */
export function opened(song, result = {}) {
  const { format } = song;
  const listing = format.decode(song.bytes, song.entry);
  const describer = new RowDescriber(format, song, listing);
  const rowsWhere = (test) => listing.rows.flatMap((row, index) => (test(row) ? index : []));
  const { selection, notice } = result;
  return {
    song,
    format,
    listing,
    selection,
    notice,
    rowsWhere,
    textOf: (index) => describer.statement(listing.rows[index]),
    selected: () =>
      rowsWhere(({ offset }) => offset >= selection.offset && offset < selection.offset + selection.size),
    /** The index of the row that reads so, or of a later one like it. */
    row(text, skipped = 0) {
      const index = rowsWhere((row) => describer.statement(row).startsWith(text)).at(skipped);
      if (index === undefined) throw new Error(`No row reads "${text}".`);
      return index;
    },
    edit(edit) {
      const next = applyEdit(song, listing, edit);
      const state = opened({ ...song, bytes: next.bytes }, next);
      expectSameListing(next.listing, state.listing);
      return state;
    },
  };
}

/** Undefined if the edit is refused for one of these reasons. */
function unlessRefused(state, edit, reasons) {
  try {
    return state.edit(edit);
  } catch (error) {
    if (error instanceof InputError && reasons.test(error.message)) return undefined;
    throw error;
  }
}

const NO_ROOM = /into the middle|would break|irregular/;
const errorsOf = ({ listing }) => listing.diagnostics.filter(({ severity }) => severity === 'error').length;
const commandsOf = (state) => state.rowsWhere(isCommand).map(state.textOf);
const notesOf = ({ song }) => perform({ ...song, silent: true }, { ticks: COMPARED_TICKS }).notes;
const noteTexts = (notes) =>
  notes.map(({ tick, track, key, velocity, length }) => `${tick} ${track} ${key} ${velocity} ${length}`);

/** Unreached bytes, but for the zeros that pad. */
function unreached({ listing }) {
  return listing.rows
    .flatMap(({ opcode, values }) => (opcode.kind === 'data' ? values.filter(Boolean) : []))
    .join();
}

/** A DS file without padding that reaches a multiple of 4 bytes cannot be told from a padded one, and stays padded. */
function gainsPadding({ song: before }, { song: after }) {
  return (
    ['sseq', 'ssar'].includes(before.format.id) && before.bytes.length % 4 > 0 && after.bytes.length % 4 === 0
  );
}

function expectSameBytes(actual, expected) {
  const [a, b] = [actual.song.bytes, expected.song.bytes];
  const at = Math.max(
    0,
    a.findIndex((byte, index) => byte !== b[index]),
  );
  const from = (bytes) => `${bytes.length} bytes; at ${at}: ${hexBytes(bytes.subarray(at, at + 12))}`;
  expect(from(a)).toBe(from(b));
}

function forSome(choices, runs, other, body) {
  if (choices.length === 0) return;
  const choice = fc.noBias(fc.nat(choices.length - 1)).map((index) => choices[index]);
  fc.assert(fc.property(choice, other, body), { ...fuzzOptions(runs), endOnFailure: true });
}

const side = fc.constantFrom('before', 'after');
const isNote = ({ opcode }) => opcode.kind === 'note';

/** The lines that differ between two texts, once their common start and end are taken off. */
function changedLines(before, after) {
  const [a, b] = [before.split('\n'), after.split('\n')];
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  let end = 0;
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  return { removed: a.slice(start, a.length - end), added: b.slice(start, b.length - end) };
}

/** What must hold of any sequence, by name. Each takes an opened song and a number of runs. */
export const EDIT_PROPERTIES = {
  'retyping a row changes nothing'(state, runs) {
    forSome(
      state.rowsWhere(() => true),
      runs,
      fc.constant(),
      (row) => {
        const edit = { type: 'replace', first: row, last: row, text: state.textOf(row) };
        const reasons = isCommand(state.listing.rows[row]) ? NO_ROOM : /worked out|irregular/;
        expectSameBytes(unlessRefused(state, edit, reasons) ?? state, state);
      },
    );
  },

  'an inserted note leaves every other command, and deleting it restores the bytes'(state, runs) {
    forSome(state.rowsWhere(isNote), runs, side, (row, side) => {
      const text = state.textOf(row);
      const edited = unlessRefused(state, { type: 'insert', row, side, text }, NO_ROOM);
      if (!edited) return;
      const position = edited.rowsWhere(isCommand).indexOf(edited.selected()[0]);
      expect(commandsOf(edited).toSpliced(position, 1).join('\n')).toBe(commandsOf(state).join('\n'));
      expect(edited.selected().map(edited.textOf)).toEqual([text]);
      expect(edited.notice ?? '').not.toMatch(/now names? (an)?other/);
      expect(unreached(edited)).toBe(unreached(state));
      expect(errorsOf(edited)).toBe(errorsOf(state));
      const restored = edited.edit({ type: 'delete', rows: edited.selected() });
      if (gainsPadding(state, edited)) expect(commandsOf(restored)).toEqual(commandsOf(state));
      else expectSameBytes(restored, state);
    });
  },

  'an inserted note is one line of the disassembly'(state, runs) {
    const before = disassemble(state.format, state.song.bytes);
    forSome(state.rowsWhere(isNote), runs, side, (row, side) => {
      const edited = unlessRefused(state, { type: 'insert', row, side, text: state.textOf(row) }, NO_ROOM);
      if (!edited) return;
      const padding = /^\.unpadded\n\n|^ *\.byte 0x00\n(?![^])/gm;
      const kept = gainsPadding(state, edited) ? before.replace(padding, '') : before;
      const { removed, added } = changedLines(kept, disassemble(state.format, edited.song.bytes));
      expect({ removed: removed.slice(0, 3), added: added.length }).toEqual({ removed: [], added: 1 });
    });
  },

  'moving bytes leaves the music as it was'(state, runs) {
    const expected = noteTexts(notesOf(state));
    const isSetting = ({ opcode }) => ['mix', 'instrument'].includes(opcode.kind) && !opcode.prefixes?.length;
    const repeatable = state.rowsWhere((row) => isSetting(row) && !/slide|add/.test(row.opcode.mnemonic));
    forSome(repeatable, runs, fc.integer({ min: 1, max: 9 }), (row, copies) => {
      // The same setting again, at the same tick.
      const { opcode, values } = state.listing.rows[row];
      const operands = operandsOf(opcode).map(({ name }, index) =>
        /^(step|delta|wait)$/.test(name) ? 0 : values[index],
      );
      const text = `${opcode.mnemonic} ${operands.join(', ')}\n`.repeat(copies);
      const edited = unlessRefused(state, { type: 'insert', row, side: 'after', text }, NO_ROOM);
      if (!edited) return;
      expect(edited.song.bytes.length).toBeGreaterThanOrEqual(state.song.bytes.length);
      expect(noteTexts(notesOf(edited))).toEqual(expected);
    });
  },

  'transposing changes only keys, and transposing back restores the bytes'(state, runs) {
    const rhythmOf = (each) => noteTexts(notesOf(each).map((note) => ({ ...note, key: 0 })));
    const silentNotes = (each) => notesOf(each).filter(({ key }) => key === 0).length;
    const expected = rhythmOf(state);
    const notes = state.rowsWhere(isNote);
    forSome(
      notes.length > 0 ? [notes] : [],
      Math.ceil(runs / 5),
      fc.constantFrom(-12, -1, 1, 7),
      (rows, semitones) => {
        const edited = unlessRefused(state, { type: 'transpose', rows, semitones }, /range of keys|no notes/);
        if (!edited) return;
        expect(edited.song.bytes).not.toEqual(state.song.bytes);
        // An ATMlib song's own transposition can then reach key 0, which is silence and so has no rhythm.
        if (silentNotes(edited) <= silentNotes(state)) expect(rhythmOf(edited)).toEqual(expected);
        expectSameBytes(edited.edit({ type: 'transpose', rows, semitones: -semitones }), state);
      },
    );
  },

  'any run of edits is refused or leaves a file that decodes, with a notice of any new error'(start, runs) {
    const step = fc.record({
      type: fc.constantFrom('replace', 'insert', 'delete', 'transpose', 'overwrite'),
      place: fc.noBias(fc.nat()),
      source: fc.noBias(fc.nat()),
      count: fc.integer({ min: 1, max: 4 }),
      side,
    });
    forSome([0], runs, fc.array(step, { minLength: 1, maxLength: 4 }), (_, steps) => {
      let state = start;
      for (const { type, place, source, count, side } of steps) {
        const { length } = state.listing.rows;
        if (length === 0) return;
        const from = (first) => state.rowsWhere(() => true).slice(first % length, (first % length) + count);
        const rows = from(place);
        const text = from(source).map(state.textOf).join('\n');
        const edit = {
          replace: { first: rows[0], last: rows.at(-1), text },
          insert: { row: rows[0], side, text },
          delete: { rows },
          transpose: { rows, semitones: (source % 49) - 24 },
          overwrite: { offset: place % state.song.bytes.length, bytes: [source % 256] },
        }[type];
        const original = state.song.bytes.slice();
        const edited = unlessRefused(state, { type, ...edit }, /\.$|\?$/);
        expect(Buffer.compare(state.song.bytes, original)).toBe(0);
        if (!edited) continue;
        expectPartition(edited.listing, edited.song.bytes);
        expect(edited.selection.offset + edited.selection.size).toBeLessThanOrEqual(edited.song.bytes.length);
        if (errorsOf(edited) > errorsOf(state)) expect(edited.notice).toContain('There is now an error');
        state = edited;
      }
    });
  },
};
