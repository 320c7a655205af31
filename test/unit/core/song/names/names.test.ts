import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openLooseFile } from '../../../../../core/files/loose-file';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { rowIndexAt } from '../../../../../core/kit/listing/lookup';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { applyEdit } from '../../../../../core/song/editing/apply-edit';
import { namedListing, titledSongs } from '../../../../../core/song/names/apply';
import { bookText, EMPTY_BOOK, readBook } from '../../../../../core/song/names/book';
import { LabelTrail } from '../../../../../core/song/names/label-trail';
import { givenName, nameFault, withName } from '../../../../../core/song/names/naming';
import { assembleText } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { openBytes } from '../../../../support/opened';
import { looseSong } from '../../../../support/songs';

const STORED = readFileSync(new URL('../../../../fixtures/names-version-1.json', import.meta.url), 'utf8');
const VERSE = 'setvar 3, 1|cn4 100, 12|dn4 100, 12|en4 100, 12';
const CHORUS = 'fn4 100, 12|gn4 100, 12|an4 100, 12|bn4 100, 12|cn5 100, 12|dn5 100, 12|en5 100, 12|fin';
const songOf = (text) => looseSong('sseq', assembleText(text.replaceAll('|', '\n'), {}));
const song = songOf(`${VERSE}|${CHORUS}`);

function namingOf({ format, bytes }, book, known = undefined, index = 0) {
  const archive = openLooseFile(format, bytes, 'a');
  const entry = archive.songs[index];
  return {
    book,
    archive,
    entry,
    listing: namedListing(format.decode(bytes, Number(entry.id)), book, archive, entry, known),
  };
}

/** The command that a label stands before. */
function commandAt(each, { listing }, name) {
  const label = listing.labels.find((candidate) => candidate.name === name);
  return (
    label &&
    new RowDescriber(each.format, each, listing).statement(listing.rows[rowIndexAt(listing, label.offset)])
  );
}

describe('the file of names', () => {
  const given = [
    ['song', 0, 'Boss <b>2</b>'],
    ['label', 0x29, 'Chorus'],
    ['variable', 3, 'danger'],
    ['track', 0, 'Lead'],
  ];
  const giving = (from, nameOf) =>
    given.reduce(
      (book, [kind, index, name]) => withName(namingOf(song, book), { kind, index }, nameOf(name)),
      from,
    );

  it('is written as version 1 was, and is empty once the names are taken away', () => {
    expect(bookText(giving(EMPTY_BOOK, (name) => name))).toBe(STORED);
    expect(giving(readBook(STORED), () => '')).toEqual(EMPTY_BOOK);
  });

  it('names a label, a variable, a track and the song', () => {
    const naming = namingOf(song, readBook(STORED));
    const { listing, book, archive } = naming;
    const setting = listing.rows.find(({ opcode }) => opcode.mnemonic === 'setvar');
    expect(new RowDescriber(song.format, song, listing).meaning(setting)).toMatch(/danger/);
    expect([
      commandAt(song, naming, 'Chorus'),
      listing.tracks[0].name,
      titledSongs(book, archive.songs)[0].name,
    ]).toEqual(['fn4 100, 12', 'Lead', 'Boss <b>2</b>']);
    expect(given.map(([kind, index]) => givenName(naming, { kind, index }))).toEqual(
      given.map(([, , name]) => name),
    );
    expect(disassemble(song.format, song.bytes, listing)).toContain('Chorus:\n    fn4');
  });

  it('keeps the fields that it does not know', () => {
    const book = readBook('{"version":1,"author":"x","songs":[{"id":"0","note":"y"}]}');
    expect(withName(namingOf(song, book), { kind: 'song', index: 0 }, 'A')).toEqual({
      version: 1,
      author: 'x',
      songs: [{ id: '0', note: 'y', name: 'A' }],
    });
  });

  it.each([
    ['<<<<<<< HEAD', /not JSON/],
    ['{"version":2}', /later version/],
    [
      '{"version":1,"songs":[{"id":"0","labels":[{"name":"a: fin","offset":"0x1"}]}]}',
      /At songs.0.labels.0.name: A label starts/,
    ],
    ['{"version":1,"songs":[{"id":"0","name":"a\\nb"}]}', /one line/],
  ])('refuses %s', (text, message) => expect(() => readBook(text)).toThrow(message));

  it.each([
    ['label', 0x20, 'chorus', /Another label/],
    ['label', 0x20, '2nd', /starts with a letter/],
    ['variable', 3, 'var1', /always stands for/],
    ['track', 0, 'x'.repeat(101), /at most 100/],
  ])('gives no %s at %i the name %s', (kind, index, name, message) => {
    expect(nameFault(namingOf(song, readBook(STORED)), { kind, index }, name)).toMatch(message);
  });
});

describe('a label', () => {
  const book = readBook(STORED);

  it.each([`wait 1|wait 2|${VERSE}|${CHORUS}`, `${VERSE}|pan 3|pan 4|pan 5|${CHORUS}`, `tempo 90|${CHORUS}`])(
    'is found again in %s',
    (text) => {
      expect(commandAt(songOf(text), namingOf(songOf(text), book), 'Chorus')).toBe('fn4 100, 12');
    },
  );

  it('is told of when it fits nowhere', () => {
    const other = songOf('pan 1|pan 2|pan 3|pan 4|pan 5|pan 6|pan 7|pan 8|pan 9|fin');
    expect(namingOf(other, book).listing.diagnostics).toMatchObject([
      { message: expect.stringMatching(/"Chorus" is not shown/) },
    ]);
  });

  it('can be jumped to by an edit', () => {
    const { listing } = namingOf(song, book);
    const row = listing.rows.findLastIndex(({ opcode }) => opcode.mnemonic === 'fin');
    const { bytes } = applyEdit(song, listing, {
      type: 'replace',
      first: row,
      last: row,
      text: 'jump Chorus',
    });
    expect(bytes).toEqual(songOf(`${VERSE}|C:|${CHORUS.replace('fin', 'jump C')}`).bytes);
  });

  it('is shared by the songs that share its bytes', () => {
    const effects = looseSong('ssar', exampleBytes('effects.ssar'));
    const first = namingOf(effects, EMPTY_BOOK);
    const named = withName(first, { kind: 'label', index: first.listing.start }, 'Mine');
    expect(
      givenName(namingOf(effects, named, undefined, 1), { kind: 'label', index: first.listing.start }),
    ).toBe('Mine');
  });

  it('follows an edit among identical commands exactly, and so does what is saved', () => {
    const same = songOf(`${'cn4 100, 12|'.repeat(40)}fin`);
    const named = withName(namingOf(same, EMPTY_BOOK), { kind: 'label', index: 0x1c + 60 }, 'Here');
    const { listing } = namingOf(same, named);
    const { bytes, labels } = applyEdit(same, listing, {
      type: 'insert',
      row: rowIndexAt(listing, 0x1c),
      side: 'after',
      text: 'cn4 100, 12',
    });
    const trail = new LabelTrail();
    trail.record(named, 'file', bytes, labels);
    const edited = { ...same, bytes };
    const { archive, listing: after } = namingOf(edited, named, trail.placesIn('file', bytes));
    expect(after.labels.at(-1)).toEqual({ name: 'Here', offset: 0x1c + 63 });
    expect(trail.broughtUpToDate(named, archive).songs[0].labels).toMatchObject([{ offset: '0x005B' }]);
  });

  it.each([
    'first-light.sseq',
    'harbour-waltz.seq',
    'lily-pad.syn',
    'night-drive.seq',
    'pixel-quest-2.atm',
    'pixel-quest.atm',
    'pixel-round.atm',
  ])('on every command of %s changes nothing that an edit writes', async (name) => {
    const example = (await openBytes(exampleBytes(name), name)).songs[0].load();
    const plain = example.format.decode(example.bytes, example.entry);
    const commands = plain.rows.filter(({ opcode }) => opcode.kind !== 'header' && opcode.kind !== 'data');
    const labels = commands.map(({ offset }, index) => ({
      name: `L${index}`,
      offset: `0x${offset.toString(16)}`,
    }));
    const { listing } = namingOf(example, { version: 1, songs: [{ id: '0', labels }] });
    const edit = {
      type: 'delete' as const,
      rows: [plain.rows.indexOf(commands.filter(({ opcode }) => opcode.kind === 'note')[3])],
    };
    expect(applyEdit(example, listing, edit).bytes).toEqual(applyEdit(example, plain, edit).bytes);
  });
});
