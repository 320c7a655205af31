import path from 'node:path';
import { expect, it } from 'vitest';
import { hexBytes } from '../../core/base/numbers';
import { withFoundBank } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { openFileOrText } from '../../core/files/open-text';
import { analyse } from '../../core/song/analysis/analyse';
import { collect } from '../../core/song/export/job/exported';
import { planWav } from '../../core/song/export/wav';
import { describeSamples, diskFolder, sampleBytes, samplePath } from '../support/corpus';
import { extracted, soundOf } from '../support/opened';

async function open(relative, id) {
  const name = path.basename(relative);
  const folder = diskFolder(path.dirname(samplePath(relative)));
  const archive = await openFileOrText({ name, bytes: sampleBytes(relative) }, folder, {});
  const entry = chooseSong(archive, id);
  const song = await withFoundBank(entry.load(), name, folder);
  return { archive, entry, song, ...analyse(song) };
}

describeSamples('files that once went wrong', ['faults'], () => {
  it.each([
    ['banks-first.bin', ['0x0010', '0x0010', '0x0D40', '0x0D40']],
    ['banks-last.bin', ['0x0090', '0x0090', '0x0DC0', '0x0DC0']],
  ])('the songs of %s have the bank of their group', async (name, places) => {
    const songs = await Promise.all(
      ['0', '1', '2', '3'].map((id) => open(`faults/1-bank-order/${name}`, id)),
    );
    expect(songs.map(({ song }) => song.bank[0].name)).toEqual(places.map((place) => `${name} at ${place}`));
  });

  it.each([
    '2-vb-apart/sector-aligned.bin',
    '2-vb-apart/length-word.bin',
    '3-psf/scale.psf',
    '5-raw-cd/song-and-bank.bin',
  ])('%s sounds as the loose song and bank do', async (name) => {
    const [{ song, listing }, reference] = [
      await open(`faults/${name}`),
      await open('faults/reference/scale.seq'),
    ];
    expect(soundOf(song, 170_000)).toBe(soundOf(reference.song, 170_000));
    expect(listing.diagnostics).toEqual([]);
  });

  it('a song that crosses raw sectors is whole', async () => {
    const { performance } = await open('faults/5-raw-cd/long-song.bin');
    expect([performance.notes.length, performance.endTick]).toEqual([320, 3840]);
  });

  it.each([
    ['two-songs.2sf', 'seq0'],
    ['second.ncsf', 'seq1'],
  ])('%s has both songs, and opens on %s', async (name, id) => {
    const { archive, entry, song } = await open(`faults/4-ds-rips/${name}`);
    expect([archive.songs.length, entry.id]).toEqual([2, id]);
    expect(soundOf(song)).toBe(soundOf((await open('faults/reference/two-songs.sdat', id)).song));
  });

  it.each([
    ['numbers.mus', 3, 0],
    ['names.mus', 0, 3],
  ])('%s is an SSAR of three entries, with bank %i and %i warnings', async (name, bank, warnings) => {
    const { archive, song } = await open(`faults/6-mus/${name}`);
    expect(archive.songs.map(({ id, name }) => `${id} ${name}`)).toEqual(['0 SE_BLIP', '2 SE_RISE']);
    expect([song.bytes[0x1c], song.bytes[0x24], song.bytes[0x38], archive.diagnostics.length]).toEqual([
      3,
      bank,
      6,
      warnings,
    ]);
    expect(hexBytes(song.bytes.subarray(0x44, 0x53))).toBe('81 00 48 7F 06 FF 81 01 3C 64 06 43 64 0C FF');
  });

  it('text without a last fin gains one, and no note', async () => {
    const { listing, performance } = await open('faults/8-no-final-fin/two-tracks.smft');
    expect([performance.notes.length, listing.diagnostics]).toEqual([4, []]);
  });

  it('a song of volume 0 is reported when it is exported', async () => {
    const plan = await planWav((await open('faults/7-silent-export/volume-0.sdat')).song);
    await collect(plan.render());
    expect(plan.notices).toEqual([expect.stringMatching(/silent.*volume 0.*--set volume=127/)]);
  });

  it("a ROM's SDAT does not hide its loose sequence", async () => {
    const { archive, song, performance } = await open('faults/9-rom-mixed/sdat-and-loose.nds', '1');
    expect([archive.songs.length, archive.diagnostics, song.bank.length]).toEqual([2, [], 2]);
    expect(performance.notes.map(({ key }) => key)).toEqual([60, 65, 69]);
  });

  it('an SDAT with three blocks keeps its index', async () => {
    const { archive } = await open('faults/11-short-sdat-header/three-pairs.sdat');
    expect(archive.diagnostics).toEqual([]);
    expect(archive.songs.map((song) => `${song.id} ${song.load().settings.volume}`)).toEqual([
      'seq0 90',
      'seq1 70',
    ]);
  });

  it('only the entry of an SSAR that runs on into another is warned of it', async () => {
    const entries = ['0', '1', '2'].map((id) => open('faults/12-warning-on-every-entry/effects.ssar', id));
    const warned = (await Promise.all(entries)).map(({ listing }) => listing.diagnostics.length > 0);
    expect(warned).toEqual([false, true, false]);
  });

  it('a SEQ without an end event is found', async () => {
    const { entry, performance } = await open('faults/10-seq-without-end/ram.bin');
    expect([entry.fileOffset, performance.notes.length]).toEqual([0x40, 32]);
  });
});

describeSamples('a real miniPSF', ['effects/psx'], () => {
  it('gives its sequence, bank, title and settings', async () => {
    const { archive, entry, song } = await open('effects/psx/x2.minipsf');
    expect([entry.name, archive.diagnostics]).toEqual(['Main Menu', []]);
    expect(song.settings).toMatchObject({ volume: 127, reverbType: 2, reverbDepth: 64 });
    const same = Object.entries(extracted(archive))
      .filter(([name]) => !name.endsWith('.json'))
      .map(([name, bytes]) => Buffer.compare(bytes, sampleBytes(`effects/psx/x2${path.extname(name)}`)));
    expect(same).toEqual([0, 0, 0]);
  });
});

describeSamples('real DS rips and ROMs', ['nds-roms'], () => {
  it('a mini2SF plays its sequence under its title', async () => {
    const { archive, entry, performance } = await open('nds-roms/rips/001 title.mini2sf');
    expect([entry.id, entry.name, archive.diagnostics]).toEqual(['seq1', 'Title', []]);
    expect([performance.notes.length, performance.loop]).toEqual([1527, { startTick: 1536, endTick: 6912 }]);
    expect(archive.songs[0]).toMatchObject({ name: 'SEQ_0000 (empty)', isEmpty: true });
  });

  it('a miniNCSF plays its sequence', async () => {
    const { archive, entry } = await open('nds-roms/rips/sra_1.minincsf');
    expect([entry.id, archive.diagnostics]).toEqual(['seq1', []]);
  });

  it.each(['bouncingball', 'nitrodir', 'nflib_animation'])('%s.nds is known as a ROM without music', (name) =>
    expect(open(`nds-roms/${name}.nds`)).rejects.toThrow(/No SDAT was found in this DS ROM/),
  );
});
