import path from 'node:path';
import { expect, it } from 'vitest';
import { joined } from '../../core/base/pieces';
import { checkArchive } from '../../core/files/check';
import { RomWriter } from '../../core/formats/nds/container/rom-writer';
import { isTrouble } from '../../core/kit/containers/verdicts';
import { UNWATCHED } from '../../core/song/export/job/work';
import { createHash } from 'node:crypto';
import { noise } from '../support/archives';
import { corpusBytes, corpusTable, describeSamples, sample, sampleBytes, sha256 } from '../support/corpus';
import { applyBps, changed, longSseq, readCartridge } from '../support/modding';
import { openBytes } from '../support/opened';

const RIP = sample('nds-roms/rips/ntr-azee-usa.2sflib');
const open = (file) => openBytes(corpusBytes(file), path.basename(file));

describeSamples('real DS games', ['nds-roms', 'archives'], () => {
  it('give the known ROM when a larger SDAT is put in', async () => {
    const original = sampleBytes('nds-roms/with_sdat.nds');
    const { shell } = await openBytes(original);
    const rom = joined(shell.withParts(new Map([[0, sampleBytes('nds-roms/grown.sdat')]])).shell.pieces());
    expect(createHash('sha1').update(rom).digest('hex')).toBe('63dce9ec6702ef4409f122976119eff25d63a277');
    // This also shows that the tests' own reader of patches is right.
    expect(sha256(applyBps(original, sampleBytes('nds-roms/grown.bps')))).toBe(sha256(rom));
  });

  it.each(['bouncingball.nds', 'nitrodir.nds', 'nflib_animation.nds'])(
    'keep the programs of %s when a file grows',
    (name) => {
      const original = sampleBytes(`nds-roms/${name}`);
      const writer = new RomWriter(original);
      writer.replaceFile(0, noise(300_000));
      const [old, rom] = [original, joined(writer.pieces)].map(readCartridge);
      const hashes = ({ programs, files }) =>
        [...programs, ...files.slice(1)].map(({ bytes }) => sha256(bytes));
      expect([hashes(rom), sha256(rom.files[0].bytes), rom.faults]).toEqual([
        hashes(old),
        sha256(noise(300_000)),
        [],
      ]);
    },
  );

  it.each(['nds/sdat/sra.sdat', RIP])('need the known bytes for the songs and groups of %s', async (file) => {
    const checker = (await open(file)).records.checker();
    const rows = corpusTable(sample('nds-roms/HEAP.tsv')).filter(({ sdat }) => sdat === path.basename(file));
    const verdictOf = ({ kind, index }) =>
      kind === 'group'
        ? checker.rest().find(({ id }) => id === `group${index}`)
        : checker.song(`seq${index}`);
    expect(rows.length).toBeGreaterThan(2);
    expect(rows.map((row) => verdictOf(row).bytes)).toEqual(rows.map(({ bytes }) => Number(bytes)));
  });

  it.each([sample('nds-roms/with_sdat.nds'), sample('archives/mk0.sdat'), RIP])(
    'get no alarm in %s',
    async (file) => {
      const { songs, others } = await checkArchive(await open(file), {}, UNWATCHED);
      expect([...songs, ...others].filter(({ findings }) => findings.some(isTrouble))).toEqual([]);
    },
  );

  it('keep every other song of a large SDAT through all kinds of change', async () => {
    const original = await open(sample('archives/mk0.sdat'));
    const [first, second, third] = original.songs.map(({ id }) => id);
    const { bank } = (await open('nds/sdat/sra.sdat')).songs[0].load();
    let { archive } = await changed(original, first, { type: 'replace', sequence: longSseq(999), bank });
    ({ archive } = await changed(archive, second, { type: 'remove' }));
    ({ archive } = await changed(archive, third, { type: 'rename', name: 'RENAMED' }));
    ({ archive } = await changed(archive, third, { type: 'add', name: 'ADDED' }));
    const hashes = new Map();
    const hashOf = ({ bytes }) => {
      const key = `${bytes.buffer.byteLength} ${bytes.byteOffset}`;
      return hashes.get(key) ?? hashes.set(key, sha256(bytes)).get(key);
    };
    const statesIn = ({ songs }) =>
      songs
        .filter(({ id, name }) => ![first, second, third].includes(id) && name !== 'ADDED')
        .map((entry) => [
          entry.id,
          entry.name,
          entry.load().settings,
          [entry.load(), ...entry.load().bank].map(hashOf),
        ]);
    expect([statesIn(archive), archive.diagnostics]).toEqual([statesIn(original), original.diagnostics]);
  });
});
