import { describe, expect, it } from 'vitest';
import { bankName } from '../../../../core/files/banks';
import { banksFromFiles } from '../../../../core/formats/nds/pairing/banks-from-files';
import { buildRom, makeSbnk, makeSseq, makeSwar, smallContents, smallSdat } from '../../../support/archives';
import { memoryFolder } from '../../../support/corpus';
import { extracted, openBytes, songAmong, soundOf } from '../../../support/opened';

const contents = smallContents();
const LOOSE = [['TITLE.sseq'], ['FIELD.sseq'], ['EFFECTS.ssar', '0'], ['EFFECTS.ssar', '2']];

async function expectSameSong(files, [name, song], entry) {
  const loose = await songAmong(files, name, song);
  expect(bankName(loose)).not.toBe('');
  expect(loose.settings).toEqual(entry.load().settings);
  expect(soundOf(loose)).toBe(soundOf(entry.load()));
}

describe('extracting', () => {
  it('writes every member, and each song sounds as it did in the archive', async () => {
    const archive = await openBytes(smallSdat());
    const files = extracted(archive);
    expect(new Set(archive.songs.map((entry) => soundOf(entry.load()))).size).toBe(4);
    for (const [index, entry] of archive.songs.entries()) await expectSameSong(files, LOOSE[index], entry);
    for (const { name, bytes } of contents.waveArchives) expect(files[`${name}.swar`]).toEqual(bytes);
  });

  it('writes one song with just its bank', async () => {
    const archive = await openBytes(smallSdat());
    expect(Object.keys(extracted(archive, { songId: 'seq2' }))).toEqual([
      'FIELD.sseq',
      'FIELD.sbnk',
      'FIELD.swar',
      'FIELD.3.swar',
      'FIELD.bytescore.json',
    ]);
    for (const [index, entry] of archive.songs.entries()) {
      await expectSameSong(extracted(archive, { songId: entry.id }), LOOSE[index], entry);
    }
  });

  it('lets a bank that is chosen by its own name find its wave archives', async () => {
    const archive = await openBytes(smallSdat());
    const files = extracted(archive);
    const song = archive.songs[1].load();
    const chosen = [{ name: 'BANK_FIELD.sbnk', bytes: files['BANK_FIELD.sbnk'] }];
    const [{ bank }] = await banksFromFiles(song, chosen, memoryFolder(files));
    expect(soundOf({ ...song, bank })).toBe(soundOf(song));
  });

  it('keeps songs apart whose names are alike or unsafe', async () => {
    const names = ['../x', '..\\x', 'BANK_TITLE', 'bank_title', 'a.b', 'a.c', 'AUX'];
    const sequences = names.map((name, index) => ({
      name,
      bytes: makeSseq([50 + index]),
      bank: 2 * (index % 2),
    }));
    const archive = await openBytes(smallSdat({ sequences, sequenceArchives: [] }));
    const files = extracted(archive, { taken: ['A_B.swar'] });
    const written = Object.keys(files).filter((name) => name.endsWith('.sseq'));
    expect(written.join(' ')).toBe(
      '___x.sseq ___x_2.sseq BANK_TITLE.sseq bank_title_2.sseq a_b_2.sseq a_c.sseq AUX_.sseq',
    );
    for (const [index, entry] of archive.songs.entries())
      await expectSameSong(files, [written[index]], entry);
  });

  it('writes a large wave archive once however many songs share it, even under another name', async () => {
    const sdat = smallSdat({
      sequences: Array.from({ length: 50 }, (_, index) => ({
        name: `S${index}`,
        bytes: makeSseq([index + 30]),
        bank: 0,
      })),
      sequenceArchives: [],
      banks: [{ name: 'BANK', bytes: makeSbnk([0, 0]), waveArchives: [0] }],
      waveArchives: [{ name: 'BIG', bytes: makeSwar(1, { waveSize: 1 << 18 }) }],
    });
    const archive = await openBytes(buildRom({ 'a.sdat': smallSdat(), 'b.sdat': sdat }));
    const files = { ...extracted(archive, { taken: ['b_BIG.swar'] }), 'b_BIG.swar': makeSwar(9) };
    expect(Object.keys(files).filter((name) => /^b_.*swar/.test(name))).toEqual([
      'b_BIG_2.swar',
      'b_BIG.swar',
    ]);
    await expectSameSong(files, ['b_S49.sseq'], archive.songs.at(-1));
    await expectSameSong(extracted(archive, { songId: '1:seq49' }), ['S49.sseq'], archive.songs.at(-1));
  });
});
