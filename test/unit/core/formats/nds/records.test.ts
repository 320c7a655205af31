import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chooseSong } from '../../../../../core/files/choose-song';
import { SBNK_SLOT } from '../../../../../core/formats/nds/bank/sbnk';
import { SdatIndex } from '../../../../../core/formats/nds/container/sdat-index';
import { unlessRefused } from '../../../../support/archive-fuzz';
import { makeSbnk, makeSseq, makeSsar, makeSwar, packLz10 } from '../../../../support/archives';
import { sha256 } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { changed, gameSdat, longSseq } from '../../../../support/modding';
import { openBytes, soundOf } from '../../../../support/opened';

const bankOf = (seed) => [
  { slot: SBNK_SLOT, name: '', bytes: makeSbnk([0, 0], [0, seed % 2]) },
  { slot: 0, name: '', bytes: makeSwar(seed, { waves: 2, waveSize: 4 * seed }) },
];
const filesOf = (bank) => bank.map(({ slot, bytes }) => [slot, sha256(bytes)]);
const valuesOf = ({ records }, id) =>
  Object.fromEntries(records.fieldsOf(id).map(({ key, value }) => [key, value]));

/** All that a game can tell of each song, by id. */
function songsOf(archive) {
  const stateOf = (entry) => {
    const { bytes, bank } = entry.load();
    const { volume, player, playerPriority } = valuesOf(archive, entry.id);
    // The entries of a sequence archive keep their records in its file.
    const sequence = entry.group ? undefined : sha256(bytes);
    return { name: entry.name, sequence, bank: filesOf(bank), volume, player, playerPriority };
  };
  return Object.fromEntries(archive.songs.map((entry) => [entry.id, stateOf(entry)]));
}

const contents = fc.record({
  sequence: fc.integer({ min: 1, max: 200 }).map(longSseq),
  bank: fc.option(fc.integer({ min: 10, max: 40 }).map(bankOf), { nil: undefined }),
});
const anyChange = fc.oneof(
  fc
    .record({ volume: fc.nat(127), player: fc.nat(1), playerPriority: fc.nat(255) })
    .map((values) => ({ type: 'set', values })),
  contents.map((song) => ({ type: 'replace', ...song })),
  contents.map((song) => ({ type: 'add', ...song })),
  fc.constantFrom({ type: 'rename' }, { type: 'remove' }),
);

/** The state that a change is to leave its song in. */
function expectedOf(old, { type, name, values, sequence, bank }) {
  if (type === 'remove') return undefined;
  const files = sequence && { sequence: sha256(sequence), bank: bank ? filesOf(bank) : old.bank };
  return { ...old, ...values, ...files, name: type === 'add' || type === 'rename' ? name : old.name };
}

describe('any series of changes to an SDAT', () => {
  it.each([
    ['with names', 60, gameSdat()],
    ['without names', 30, gameSdat({ nameless: true })],
    ['that is compressed', 10, packLz10(gameSdat())],
  ])('%s changes just the songs concerned, and no number', async (_, runs, original) => {
    const series = fc.array(fc.tuple(fc.nat(), anyChange), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(series, async (steps) => {
      let archive = await openBytes(original);
      const expected = songsOf(archive);
      let count = 4;
      for (const [step, [pick, wanted]] of steps.entries()) {
        const { id, group } = archive.songs[pick % archive.songs.length];
        if (group && wanted.type !== 'set' && wanted.type !== 'add') continue;
        const change = { ...wanted, name: `NAME_${'X'.repeat(step)}` };
        const next = await changed(archive, id, change);
        expect(next.songId).toBe(change.type === 'add' ? `seq${count++}` : id);
        expected[next.songId] = expectedOf(expected[id], change);
        archive = await openBytes(next.bytes);
        expect([songsOf(archive), archive.diagnostics]).toEqual([expected, []]);
        expect(
          archive.records
            .checker()
            .rest()
            .flatMap(({ findings }) => findings),
        ).toEqual([]);
        expect(archive.songs.filter(({ fileOffset = 0 }) => fileOffset % 32 !== 0)).toEqual([]);
      }
    });
    await fc.assert(property, fuzzOptions(runs));
  });

  it('is made or refused if the SDAT is damaged, and it is still checked', async () => {
    const property = fc.asyncProperty(
      mutationsOf(gameSdat().subarray(0, 0x300)),
      anyChange,
      async (head, change) => {
        const bytes = gameSdat();
        bytes.set(head);
        const archive = await unlessRefused(() => openBytes(bytes));
        for (const { id } of archive?.records ? archive.songs.slice(0, 2) : []) {
          await unlessRefused(() => changed(archive, id, { ...change, name: 'NEW' }));
          const checker = archive.records.checker(() => gameSdat());
          expect([checker.song(id).id, checker.rest()]).toEqual([id, expect.any(Array)]);
        }
      },
    );
    await fc.assert(property, fuzzOptions(150));
  });
});

describe("a song's record", () => {
  const original = gameSdat();
  const after = async (songId, change) => changed(await openBytes(original), songId, change);
  const differing = (bytes) =>
    original.filter((byte, at) => byte !== bytes[at]).length + bytes.length - original.length;

  it.each([
    ['seq0', { volume: 5 }, 1],
    ['seq2', { bank: 0, channelPriority: 1, playerPriority: 2 }, 3],
    ['arc0_2', { volume: 5 }, 1],
    ['seq2', { heapSize: 0x1234, channelMask: 0x0ff0, maxSequences: 2 }, 4],
    ['seq0', { volume: 100 }, 0],
  ])('of %s takes %o, and no other byte changes', async (id, values, count) => {
    const { archive, bytes } = await after(id, { type: 'set', values });
    expect([valuesOf(archive, id), differing(bytes)]).toEqual([expect.objectContaining(values), count]);
  });

  it.each([{ volume: 20 }, { bank: 2 }, { channelMask: 0xc000 }])('is heard after %o', async (values) => {
    const archives = [await openBytes(original), (await after('seq0', { type: 'set', values })).archive];
    expect(new Set(archives.map((archive) => soundOf(chooseSong(archive, 'seq0').load()))).size).toBe(2);
  });

  it.each([
    ['seq0', { type: 'set', values: { volume: 128 } }, 'from 0 to 127'],
    ['seq0', { type: 'set', values: { bank: 1 } }, 'no bank 1'],
    ['seq0', { type: 'rename', name: 'FIELD' }, 'already called'],
    ['seq0', { type: 'add', name: 'two words' }, 'no spaces'],
    ['seq0', { type: 'replace', sequence: makeSsar([{ keys: [1] }]) }, 'needs an SSEQ'],
    ['seq0', { type: 'replace', bank: [{ slot: SBNK_SLOT, name: 'x', bytes: makeSseq([1]) }] }, 'SBNK'],
    ['arc0_0', { type: 'remove' }, 'by itself'],
  ])('of %s refuses a wrong change: %#', (id, change, reason) =>
    expect(after(id, change)).rejects.toThrow(reason),
  );

  it('leaves its bank in its groups when it is removed, since they stop at a missing member', async () => {
    const { groups } = new SdatIndex((await after('seq2', { type: 'remove' })).bytes);
    expect(groups.get(0).members).toMatchObject([
      { kind: 'bank', index: 2, flags: 6 },
      { kind: 'sequence archive', index: 0 },
    ]);
  });

  it('keeps the number of a bank that is its alone when it brings another', async () => {
    const first = await after('seq0', { type: 'replace', bank: bankOf(11) });
    const second = await changed(first.archive, 'seq0', { type: 'replace', bank: bankOf(12) });
    const counts = ({ bytes }) => [new SdatIndex(bytes).banks.size, new SdatIndex(bytes).waveArchives.size];
    expect([valuesOf(second.archive, 'seq0').bank, counts(second)]).toEqual([3, counts(first)]);
  });

  it('shares an edit of its bank with the other songs on that bank', async () => {
    const waves = { slot: 2, name: '', bytes: makeSwar(9) };
    const { archive } = await after('seq0', { type: 'editBank', bank: [waves] });
    const has = (id) =>
      filesOf(chooseSong(archive, id).load().bank).some(([, hash]) => hash === sha256(waves.bytes));
    expect(['seq0', 'seq3', 'seq2'].map(has)).toEqual([true, true, false]);
  });

  it('can be the first of an archive', async () => {
    const empty = await openBytes(gameSdat({ sequences: [], sequenceArchives: [], groups: [] }));
    const { archive } = await changed(empty, '', { type: 'add', name: 'FIRST', sequence: longSseq(3) });
    expect(archive.songs.map(({ id, name, bankName }) => [id, name, bankName])).toEqual([
      ['seq0', 'FIRST', 'BANK_TITLE'],
    ]);
  });
});
