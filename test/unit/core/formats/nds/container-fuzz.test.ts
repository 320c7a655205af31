import fc from 'fast-check';
import { it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { banksFromFiles } from '../../../../../core/formats/nds/pairing/banks-from-files';
import { EMPTY_FOLDER } from '../../../../../core/model/archive';
import { expectOpensOrIsRefused, unlessRefused } from '../../../../support/archive-fuzz';
import { buildRom, noise, packLz10, smallContents, smallSdat } from '../../../../support/archives';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { looseSong } from '../../../../support/songs';

const { sequences, sequenceArchives, banks, waveArchives } = smallContents();
const loose = [sequences[0], sequenceArchives[0], banks[0], ...waveArchives].map(({ bytes }) => bytes);

it.each([
  ['SDATs', 300, [smallSdat(), smallSdat({ nameless: true })]],
  ['compressed SDATs', 100, [packLz10(smallSdat())]],
  ['containers', 100, [concatBytes([noise(9), ...loose, smallSdat()])]],
])('survives damaged %s', async (_, runs, files) => {
  const property = fc.asyncProperty(mutationsOf(...files), (bytes) =>
    expectOpensOrIsRefused('file.dat', bytes),
  );
  await fc.assert(property, fuzzOptions(runs));
});

it('survives ROMs with a damaged header, name table or file table', async () => {
  const rom = buildRom({ 'a.sdat': smallSdat(), 'b.bin': packLz10(smallSdat()) });
  const damageAt = (at, size) => mutationsOf(rom.subarray(at, at + size)).map((bytes) => ({ at, bytes }));
  const damage = fc.oneof(
    damageAt(0, 0x50),
    damageAt(0x4000, 32),
    damageAt(0x4200, 16),
    damageAt(0x4400, 999),
  );
  const property = fc.asyncProperty(damage, ({ at, bytes }) => {
    const damaged = rom.slice();
    damaged.set(bytes, at);
    return expectOpensOrIsRefused('game.nds', damaged);
  });
  await fc.assert(property, fuzzOptions(100));
});

it('survives damaged banks among the chosen files', async () => {
  const property = fc.asyncProperty(mutationsOf(loose[2]), mutationsOf(loose[4]), async (...chosen) => {
    const files = chosen.map((bytes, index) => ({ name: `file${index}`, bytes }));
    await unlessRefused(() => banksFromFiles(looseSong('sseq', loose[0]), files, EMPTY_FOLDER));
  });
  await fc.assert(property, fuzzOptions(100));
});
