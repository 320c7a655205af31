import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { chooseSong } from '../../../../../core/files/choose-song';
import { signatureOffsets } from '../../../../../core/formats/nds/container/signatures';
import { buildRom, makeSseq, noise, packLz10, smallSdat } from '../../../../support/archives';
import { extracted, openBytes, soundOf } from '../../../../support/opened';

const named = smallSdat();
const nameless = smallSdat({ nameless: true });
const ids = ({ songs }) => songs.map(({ id }) => id);

describe('a DS ROM', () => {
  it('gives the songs of every SDAT, whatever its name, without a copy', async () => {
    const rom = buildRom({ 'map.dat': noise(999), 'sound.sdat': named, 'menu.bin': nameless });
    const archive = await openBytes(rom, 'game');
    expect(archive).toMatchObject({ format: 'nds', diagnostics: [] });
    expect(archive.rebuild).toBeUndefined();
    expect(ids(archive)).toEqual([
      'seq0',
      'seq2',
      'arc0_0',
      'arc0_2',
      '1:seq0',
      '1:seq2',
      '1:arc0_0',
      '1:arc0_2',
    ]);
    const entry = chooseSong(archive, '1:seq2');
    expect(entry.load().bytes.buffer).toBe(rom.buffer);
    expect(entry.load().bytes.byteOffset).toBe(entry.fileOffset);
    expect(soundOf(entry.load())).toBe(soundOf((await openBytes(named)).songs[1].load()));
    expect(extracted(archive)).toMatchObject({ 'sound.sdat': named, 'menu.sdat': nameless });
  });

  it('has those inside a program and compressed ones after those of its file system', async () => {
    const program = concatBytes([noise(333), nameless, noise(5), packLz10(named), noise(70)]);
    const archive = await openBytes(buildRom({ 'overlay.bin': program, 'sound.sdat': named }));
    const firsts = archive.songs.filter(({ id }) => id.endsWith('seq0'));
    expect(firsts.map(({ id, name }) => `${id} ${name}`)).toEqual([
      'seq0 TITLE',
      '1:seq0 SEQ_0000',
      '2:seq0 TITLE',
    ]);
    expect(firsts[2].load()).toEqual(firsts[0].load());
  });

  it('reports a ruined SDAT and goes on with the others', async () => {
    const archive = await openBytes(buildRom({ 'a.sdat': named.subarray(0, 80), 'b.sdat': nameless }));
    expect(archive.songs).toHaveLength(4);
    expect(archive.diagnostics).toMatchObject([
      { severity: 'error', message: expect.stringMatching(/INFO/) },
    ]);
  });

  it('is searched for loose sequences if it has no SDAT', async () => {
    const { songs } = await openBytes(buildRom({ 'music.pak': makeSseq([60]) }));
    expect(songs.map((entry) => entry.load().bytes)).toEqual([makeSseq([60])]);
  });

  it('says so if it has no music that can be read', async () => {
    await expect(openBytes(buildRom({ 'map.dat': noise(999) }))).rejects.toThrow(/No SDAT was found/);
  });
});

it('finds a signature at any alignment, up to the last byte', () => {
  for (let offset = 0; offset < 9; offset++) {
    expect(signatureOffsets(concatBytes([new Uint8Array(offset), named.subarray(0, 6)]))).toEqual([offset]);
  }
});
