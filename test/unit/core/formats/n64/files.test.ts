import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { importedFile } from '../../../../../core/files/import-targets';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { expectOpensOrIsRefused } from '../../../../support/archive-fuzz';
import { expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { extracted, openBytes, songAmong, soundOf } from '../../../../support/opened';
import { renderNative } from '../../../../support/render';
import { looseSong } from '../../../../support/songs';
import { songOf } from './support';

const [RIDE, BOX] = ['morning-ride.ootrs', 'music-box.mmrs'].map(exampleBytes);
const SEQUENCE = unzipSync(RIDE)['Morning Ride.seq'];
const packageWith = (members, options) =>
  zipSync({ 'a.seq': SEQUENCE, 'a.meta': strToU8('A\n3'), ...members }, options);

describe('a song’s title and bank', () => {
  it.each([
    ['Title\r\n0x22\r\nbgm', 0x22],
    ['\uFEFFTitle\n22\n', 0x22],
    ['Title \rfanfare\r0x5', 5],
    ['Title\nnonsense', undefined],
  ])('come from a .meta beside it: %j', async (meta, bank) => {
    const song = await songAmong({ 'x.seq': SEQUENCE, 'X.META': strToU8(meta) }, 'x.seq');
    expect(song.settings.bank).toBe(bank);
    expect((await openBytes(packageWith({ 'a.meta': strToU8(meta) }))).songs[0].name).toBe('Title');
  });

  it('come from the name of a loose song of Majora’s Mask', async () => {
    const { format, songs } = await openBytes(SEQUENCE, 'old_town_1B_0,2.zseq');
    expect([format, songs[0].name, songs[0].load().settings.bank]).toEqual(['n64-mm', 'old_town', 0x1b]);
  });

  it('differ among the alternatives of a package', async () => {
    const { songs } = await openBytes(zipSync({ '3.zseq': SEQUENCE, 'x_1c.zseq': SEQUENCE }));
    expect(songs.map((entry) => entry.load().settings.bank)).toEqual([3, 0x1c]);
  });
});

describe('a package', () => {
  it.each([0, 6])('takes an edit with its other members as they were stored, at level %i', async (level) => {
    const others = { 'notes/readme.txt': strToU8('Hello '.repeat(50)), '__MACOSX/._a.seq': Uint8Array.of(1) };
    const before = packageWith(others, { level });
    const edited = songOf({ layer: 'notedv cn4, 48, 100' }).bytes;
    const after = (await openBytes(before)).rebuild(new Map([['a.seq', edited]]));
    expect(unzipSync(after)).toEqual({ ...unzipSync(before), 'a.seq': edited });
    const rest = (zip) => /a\.meta.*?PK\x01\x02/s.exec(Buffer.from(zip).toString('latin1'))[0]; // eslint-disable-line no-control-regex -- a ZIP's mark
    expect(rest(after)).toBe(rest(before));
  });

  it('never has a member’s name used as a path', async () => {
    const archive = await openBytes(
      packageWith({ '../../up.txt': SEQUENCE, 'C:\\x\\..': SEQUENCE, '/etc/x': SEQUENCE }),
    );
    const names = Object.keys(extracted(archive));
    expect(names).toContain('up.txt');
    expect(names.filter((name) => /[/\\:]|^\.+$/.test(name))).toEqual([]);
  });

  it('is refused if it would unpack to too much, and never unpacks more than it states', async () => {
    const withSize = (size) => {
      const zip = Buffer.from(packageWith({ 'a.seq': new Uint8Array(1 << 20) }));
      zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
      return new Uint8Array(zip);
    };
    await expect(openBytes(withSize(1 << 30))).rejects.toThrow(/would unpack to/);
    const { songs } = await openBytes(withSize(2000));
    expect(() => songs[0].load()).toThrow(/a\.seq.*damaged/);
  });

  it('says that it is cut short', async () => {
    await expect(openBytes(RIDE.subarray(0, RIDE.length - 30), 'x.ootrs')).rejects.toThrow(/cut short/);
  });

  it.each([
    ['n64-oot', 'New.ootrs'],
    ['n64-mm', 'New.mmrs'],
  ])('is made anew for %s, with the song’s bank', async (id, name) => {
    const reopened = async (song) => (await openBytes(importedFile(song, name), name)).songs[0];
    const plain = await reopened({ ...looseSong(id, SEQUENCE), settings: { bank: 0x21 } });
    expect([plain.name, plain.load().format.id, plain.load().settings]).toEqual(['New', id, { bank: 0x21 }]);
    const own = { ...(await openBytes(BOX)).songs[0].load(), format: plain.load().format };
    expect(soundOf((await reopened(own)).load())).toBe(soundOf(own));
  });
});

describe('damaged input', () => {
  it('opens as a package or is refused', async () => {
    const stored = zipSync(unzipSync(RIDE), { level: 0, mtime: new Date(2000, 0, 1) });
    const check = (bytes) => expectOpensOrIsRefused('x.ootrs', bytes);
    await fc.assert(fc.asyncProperty(mutationsOf(RIDE, BOX, stored), check), fuzzOptions(100));
  });

  it('plays and is described as a bank', async () => {
    const members = unzipSync(BOX);
    const check = async (bank) => {
      const song = (await openBytes(zipSync({ ...members, '28.zbank': bank }, { level: 0 }))).songs[0].load();
      for (const { zones } of song.format.banks.instruments(song).programs)
        for (const { sample } of zones) expect(sample.pcm()).toHaveLength(sample.length);
      expect(renderNative(song, 4000).left.every(Number.isFinite)).toBe(true);
    };
    await fc.assert(fc.asyncProperty(mutationsOf(members['28.zbank']), check), fuzzOptions(60));
  });

  it.each(['n64-oot', 'n64-mm', 'n64-sm64'])('is listed, played and kept as text by %s', (id) => {
    const noise = fc.uint8Array({ minLength: 60, maxLength: 60 }).map((bytes) => {
      const song = songOf({
        game: id.slice(4),
        layer: `.byte ${bytes.subarray(30).join()}`,
        channel: `instr 1 / delay 1 / .byte ${bytes.subarray(0, 30).join()}`,
      });
      return song.bytes;
    });
    const check = (bytes) => {
      const song = looseSong(id, bytes);
      expectPartition(analyse(song).listing, bytes);
      expectRoundTrip(id, bytes);
      expect(renderNative(song, 4000).left.every(Number.isFinite)).toBe(true);
    };
    fc.assert(fc.property(fc.oneof(mutationsOf(SEQUENCE), fc.noBias(noise)), check), fuzzOptions(30));
  });
});
