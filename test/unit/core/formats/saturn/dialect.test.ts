import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { headerOfSong, readTempos, songOffsets } from '../../../../../core/formats/saturn/layout/structure';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { perform } from '../../../../../core/song/analysis/perform';
import { templateText } from '../../../../../core/song/assembly/templates';
import { applyEdit } from '../../../../../core/song/editing/apply-edit';
import { buildExamples } from '../../../../../examples/build/saturn';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes, EXAMPLES } from '../../../../support/corpus';
import { fuzzOptions } from '../../../../support/fuzz';
import { assemble, looseSong } from '../../../../support/songs';
import { format, sameBytes, songOf, songText } from './support';

const lengthsOf = (bytes, entry = 0) =>
  readTempos(bytes, headerOfSong(bytes, entry)).map(({ ticks }) => ticks);
const notesOf = (bytes) =>
  perform(looseSong('saturn', bytes)).notes.map(({ tick, key, length }) => [tick, key, length]);

/** Applies an edit that is made from the index of the nth row with a mnemonic. */
function edited(song, mnemonic, nth, editAt) {
  const listing = format.decode(song.bytes, 0);
  const rows = listing.rows.flatMap(({ opcode }, index) => (opcode.mnemonic === mnemonic ? [index] : []));
  return applyEdit(song, listing, editAt(rows[nth])).bytes;
}
const insert = (text) => (row) => ({ type: 'insert', row, side: 'before', text });
const replace = (text) => (row) => ({ type: 'replace', first: row, last: row, text });
const remove = (row) => ({ type: 'delete', rows: [row] });

describe('assembly', () => {
  it('builds the committed examples, which are sound', () => {
    const built = buildExamples((name) =>
      assembleText(readFileSync(path.join(EXAMPLES, 'sources', name), 'utf8')),
    );
    for (const [name, bytes] of Object.entries(built))
      expect(sameBytes(bytes, exampleBytes(name)), name).toBe(true);
    const bytes = built['night-drive.seq'];
    const bank = [{ name: 'night-drive.ton', bytes: built['night-drive.ton'], slot: -1 }];
    const songs = [0, 1].map((entry) => analyse({ ...looseSong('saturn', bytes, entry), bank }));
    expect(songs.map(({ listing, performance }) => [listing.diagnostics, performance.ending])).toEqual([
      [[], 'loops'],
      [[], 'ends'],
    ]);
    expectRoundTrip('saturn', bytes);
  });

  it('has a template that loops over two bars', () => {
    const { bytes, problems } = assemble(templateText(format));
    const { listing, performance } = analyse(looseSong('saturn', bytes));
    expect([problems, listing.diagnostics, performance.loop]).toEqual([
      [],
      [],
      { startTick: 0, endTick: 8 * 480 },
    ]);
  });

  it('works out a whole bank, and keeps its songs on even offsets', () => {
    const song = (name) =>
      `${name}:\n.resolution 480\n.tempo 500000\nnote 1, cn4, 127, 121, 3\nprogram 1, 0, 1\nend\n`;
    const bytes = assembleText(`.format saturn\n.song B\n.song A\n${song('A')}${song('B')}`);
    const stored = '01e00001001000080000007c0007a120013c7f7903c1000183';
    expect(Buffer.from(bytes).toString('hex')).toBe(`0002000000240000000a${stored}00${stored}`);
    expect(expectRoundTrip('saturn', bytes)).not.toContain('.byte');
  });

  it('adds the extends for any gate and step', () => {
    const ticks = fc.oneof(fc.nat(1200), fc.nat(131071));
    const property = fc.property(ticks, ticks, ticks, (wait, gate, step) => {
      const { bytes } = songOf(`pan 0, 0, ${wait}\nnote 0, 60, 9, ${gate}, ${step}`);
      expect(notesOf(bytes)).toEqual([[wait + step, 60, gate]]);
      expect(lengthsOf(bytes)).toEqual([wait + step + gate]);
    });
    fc.assert(property, fuzzOptions(50));
  });

  it('gives back any tempo list without spelling out a length', () => {
    const lengths = fc.array(fc.constantFrom(0, 1, 10, 20, 35, 500), { minLength: 1, maxLength: 4 });
    const property = fc.property(lengths, fc.nat(4), fc.boolean(), (ticks, loopEntry, loops) => {
      const list = ticks
        .map((length, index) => `.tempolength ${length}\n.tempo ${400000 + index}`)
        .join('\n');
      const marker = loops ? 'loop 10' : 'pan 0, 0, 10';
      const events = `${marker}\nA: note 0, 60, 9, 30, 10\npan 0, 0, 5\nB: ref A, B\n${marker}\nend`;
      const tempoLoop = 8 * Math.min(loopEntry, ticks.length);
      const bytes = assembleText(
        `.format saturn\n.resolution 480\n.tempoloop ${tempoLoop}\n${list}\n${events}`,
      );
      expect(lengthsOf(bytes)).toEqual(ticks);
      expect(expectRoundTrip('saturn', bytes)).not.toContain('.tempolength');
    });
    fc.assert(property, fuzzOptions(150));
  });

  it('splits a reference that has more events than a count holds', () => {
    const notes = Array.from({ length: 300 }, (_, index) => `note 0, ${index % 100}, 9, 600, 1`).join('\n');
    const [referred, writtenOut] = [`A:\n${notes}\nB: ref A, B`, `${notes}\n${notes}`].map(
      (text) => songOf(text).bytes,
    );
    expect(notesOf(referred)).toEqual(notesOf(writtenOut));
  });

  it('plays and lists a stretch that lies after the end', () => {
    const song = (name) =>
      `${name}:\n.resolution 480\n.tempo 500000\nref ${name}1, ${name}2\nend\n${name}1: note 0, 60, 9, 9, 9\n${name}2:\n`;
    const bytes = assembleText(`.format saturn\n.song X\n.song Y\n${song('X')}${song('Y')}`);
    expect(notesOf(bytes)).toEqual([[9, 60, 9]]);
    expect(expectRoundTrip('saturn', bytes)).not.toContain('.byte');
  });

  it.each([
    [songText('A: pan 0, 0, 0\nloop 0\npan 0, 0, 0\nB: ref A, B'), /cannot hold a reference, a loop marker/],
    [songText('A: pan 0, 0, 0\nB: ref B, A'), /must come after its first/],
    [songText(`${'pan 0, 0, 1\n'.repeat(16384)}A: pan 0, 0, 0\nB: ref A, B`), /first 64 KiB/],
    [songText('end\n.resolution 480\n.tempo 500000'), /Several songs make a bank/],
    ['.format saturn\n.resolution 480\nend', /at least one ".tempo"/],
    ['.format saturn\nend', /outside any song/],
    ['.format saturn\n.song A\n.resolution 480\n.tempo 500000\nA: end', /not the label of a song/],
    ['.format saturn\n.raw\nnote 0, 60, 9, 512, 0', /needs extends/],
  ])('refuses what cannot be stored (%#)', (text, message) => {
    expect(assemble(text).problems.map((problem) => problem.message)).toEqual([
      expect.stringMatching(message),
    ]);
  });
});

describe('edits', () => {
  it('put references and tempo lengths right', () => {
    const song = songOf(
      'loop 5\nA: note 0, 60, 9, 1, 10\nnote 0, 62, 9, 1, 10\nB: ref A, B\n.tempo 400000\nloop 10',
    );
    expect(lengthsOf(song.bytes)).toEqual([5, 40, 10]);
    const longer = edited(song, 'note', 1, insert('note 0, 61, 9, 1, 7'));
    expect(notesOf(longer).map(([, key]) => key)).toEqual([60, 61, 62, 60, 61, 62]);
    expect(lengthsOf(longer)).toEqual([5, 54, 10]);
    expect(lengthsOf(edited(song, 'note', 0, remove))).toEqual([5, 20, 10]);
    expect(lengthsOf(edited(song, 'note', 1, insert('.tempo 300000')))).toEqual([5, 10, 30, 10]);
  });

  it('keep a tempo list that outlasts its song doing so', () => {
    const song = songOf('.tempooverhang 1\nnote 0, 60, 9, 100, 0');
    expect(lengthsOf(edited(song, 'note', 0, replace('note 0, 60, 9, 900, 0')))).toEqual([901]);
  });

  it('keep extends with their note', () => {
    const song = songOf('note 0, 60, 9, 1100, 0\nnote 0, 62, 9, 600, 0\nnote 0, 64, 9, 5, 0');
    const gatesAfter = (editAt) => notesOf(edited(song, 'note', 0, editAt)).map(([, , length]) => length);
    expect(gatesAfter(insert('note 0, 59, 9, 7, 0\npan 0, 0, 0'))).toEqual([7, 1100, 600, 5]);
    expect(gatesAfter(remove)).toEqual([600, 5]);
    expect(gatesAfter(replace('note 0, 61, 9, 76, 0'))).toEqual([1100, 600, 5]);
    expect(notesOf(edited(songOf('note 0, 60, 9, 5, 900\nnote 0, 62, 9, 5, 1'), 'note', 0, remove))).toEqual([
      [1, 62, 5],
    ]);
  });

  it('change one line of text for one note, and move the next song', () => {
    const song = looseSong('saturn', exampleBytes('night-drive.seq'));
    const before = expectRoundTrip('saturn', song.bytes).split('\n');
    for (const nth of [3, 40, 200]) {
      const bytes = edited(song, 'note', nth, insert('note 5, cn4, 1, 2, 3'));
      expect(
        expectRoundTrip('saturn', bytes)
          .split('\n')
          .filter((line) => !line.includes('note 5,')),
      ).toEqual(before);
      expect(songOffsets(bytes)[1] % 2).toBe(0);
      expect(lengthsOf(bytes, 1)).toEqual(lengthsOf(song.bytes, 1));
    }
  });
});
