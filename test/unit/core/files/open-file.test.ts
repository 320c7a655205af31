import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../core/base/bytes';
import { ForeignFileError } from '../../../../core/files/foreign';
import { checkFileSize } from '../../../../core/kit/containers/size-limits';
import { LIMITS } from '../../../../core/model/limits';
import { analyse } from '../../../../core/song/analysis/analyse';
import { expectOpensOrIsRefused } from '../../../support/archive-fuzz';
import { makeSbnk, makeSsar, makeSseq, noise, smallSdat } from '../../../support/archives';
import { fuzzOptions, mutationsOf } from '../../../support/fuzz';
import { extracted, openBytes } from '../../../support/opened';
import { ownSequences } from '../../../support/sequences';

const latin1 = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
// A bare effect has no header, and a song need not use what tells the later ATMlib from the earlier.
const sequences = ownSequences().filter(({ song }) => !['atm-track', 'atm-later'].includes(song.format.id));
const sseq = makeSseq([60, 62]);

async function problemsOf(bytes, name) {
  const archive = await openBytes(bytes, name);
  const all = [...archive.diagnostics, ...analyse(archive.songs[0].load()).listing.diagnostics];
  return {
    format: archive.format,
    messages: all.filter(({ severity }) => severity !== 'info').map(({ message }) => message),
  };
}

describe('a sequence', () => {
  it.each(sequences)('$name is known by its content, whatever its name', async ({ song }) => {
    for (const name of ['x', 'X.SSEQ', 'x.seq', 'x.txt']) {
      const archive = await openBytes(song.bytes, name);
      // Only a name tells the two Zelda games apart.
      expect([archive.format, archive.diagnostics]).toEqual([
        song.format.id.replace('n64-mm', 'n64-oot'),
        [],
      ]);
    }
  });

  it.each(sequences)('$name still opens, with a diagnostic, when it is cut', async ({ song }) => {
    const cut = song.bytes.subarray(0, Math.floor(0.7 * song.bytes.length));
    const { messages } = await problemsOf(cut, `cut${song.format.dialect.extension}`);
    expect(messages).not.toEqual([]);
  });

  it('is read as the format that the user names', async () => {
    expect((await openBytes(sseq, 'x', { format: 'leapfrog' })).songs[0].load().format.id).toBe('leapfrog');
    await expect(openBytes(sseq, 'x', { format: 'sdat' })).rejects.toThrow(/index of this SDAT/);
    await expect(openBytes(sseq, 'x', { format: 'mp3' })).rejects.toThrow(/Unknown format "mp3"/);
  });

  it('says so if it is empty or beyond recognition', async () => {
    expect((await problemsOf(new Uint8Array(0), 'x.sseq')).messages[0]).toBe('This file is empty.');
    for (const bytes of [noise(200), new Uint8Array(200), latin1('SS')]) {
      const { format, messages } = await problemsOf(bytes, 'X.SSEQ');
      expect([format, messages[0]]).toEqual([
        'sseq',
        expect.stringMatching(/not recognisable as Nintendo DS SSEQ/),
      ]);
    }
  });

  it('is refused past the limits', async () => {
    const huge = concatBytes([sseq.subarray(0, 6), new Uint8Array(LIMITS.sequenceBytes)]);
    await expect(openBytes(huge)).rejects.toThrow(/too large for a sequence.*2 MiB/);
    expect(() => checkFileSize(LIMITS.fileBytes + 1)).toThrow(/512 MiB/);
  });

  it('survives damage', async () => {
    const damaged = mutationsOf(...sequences.map(({ song }) => song.bytes));
    const names = fc.constantFrom('x.sseq', 'x.seq', 'x.atm', 'x');
    await fc.assert(fc.asyncProperty(names, damaged, expectOpensOrIsRefused), fuzzOptions(200));
  });
});

describe('a file that is something else', () => {
  const compactMidi = concatBytes([[0, 0, 0, 0x44], new Uint8Array(60), [0, 0, 1, 0x80], noise(30)]);

  it.each([
    [/Standard MIDI File. Import it/, 'MThd\0\0\0\x06\0\0\0\x01'],
    [/Heart Beat/, 'qQES\0\0\0\x01'],
    [/Wii sequence/, 'RSEQ\xfe\xff\x01\0'],
    [/PlayStation 2/, 'IECSsreV\x10\0\0\0'],
    [/Hadoop/, 'SEQ\x06\x19org.apache'],
    [/NorPix/, '\xed\xfe\0\0N\0o\0r\0p\0i\0x\0'],
    [/FLIR/, 'FFF\0CAP\0\0\0'],
    [/Cyber Paint/, '\xfe\xdb\0\0\0\0\0\x09'],
    [/TestStand/, '<?xml version="1.0"?>\n<teststandfileheader/>'],
    [/MRI/, '# Pulseq sequence file\n'],
    [/astronomy/, '#Siril sequence file\n'],
    [/DNA/, '>chr1\nACGT\n'],
    [/DNA/, 'gattacagattaca\nNNNNACGT\n'],
    [/PETSCII/, '\x93\x12HELLO\x92\rWORLD\r'],
    [/movie of inputs/, 'M64\x1a\x03\0\0\0'],
    [/source text of a Nintendo 64/, '#include "aseq.h"\n\n.startseq Sequence_2\n'],
    [/Nintendo 64 compact/, compactMidi],
    [/DS instrument bank/, makeSbnk([0, 0])],
    [/assembly text/, '.format sseq\n  fin\n'],
    [/C source with no song/, '#include <stdio.h>\nint a[] = {1, 2};\n'],
    [/plain text/, 'SSEQ files are described below.\n'],
    [/plain text/, '\xff\xfeH\0e\0l\0l\0o\0'],
    [/none was found inside/, noise(5000)],
    [/empty/, ''],
  ])('is named: %s', async (message, content) => {
    const error = await openBytes(typeof content === 'string' ? latin1(content) : content, 'x.seq').catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(ForeignFileError);
    expect(error.message).toMatch(message);
  });
});

describe('a C header', () => {
  const atm = sequences.find(({ song }) => song.format.id === 'atm').song.bytes;
  const array = (name) => `const uint8_t ${name}[] PROGMEM = {${atm.join(', ')}};\n`;
  const header = `#include <ATMlib.h>\n${array('title')}${array('ending')}`;

  it.each(['utf8', 'utf16le'])('in %s has a song for each array, named as the array is', async (encoding) => {
    const archive = await openBytes(new Uint8Array(Buffer.from(`\ufeff${header}`, encoding)), 'song.h');
    expect(archive.songs.map(({ id }) => id)).toEqual(['title', 'ending']);
    expect([archive.format, archive.rebuild]).toEqual(['atm', undefined]);
    expect(extracted(archive)).toEqual({ 'title.atm': atm, 'ending.atm': atm });
  });

  it("gives its arrays' bytes to the format that the user names", async () => {
    const { songs } = await openBytes(latin1(header), 'song.h', { format: 'atm-track' });
    expect(songs[1].load()).toMatchObject({ format: { id: 'atm-track' }, bytes: atm });
  });
});

describe('any other file', () => {
  it('gives the sequences and archives inside it, each once, with their offsets', async () => {
    const others = ['saturn', 'psx'].map(
      (id) => sequences.find(({ song }) => song.format.id === id).song.bytes,
    );
    const parts = [sseq, smallSdat(), makeSsar([{ keys: [1] }, { keys: [2] }]), ...others];
    const bytes = concatBytes(parts.flatMap((part, index) => [noise(101, index + 1), part]));
    const archive = await openBytes(bytes, 'game.pak');
    const songs = archive.songs.map((entry) => entry.load());
    expect(songs.map(({ format }) => format.id).join(' ')).toBe(
      'sseq sseq sseq ssar ssar ssar ssar saturn psx',
    );
    expect(songs.map((song) => song.bytes.byteOffset)).toEqual(
      archive.songs.map(({ fileOffset }) => fileOffset),
    );
    expect(archive.rebuild).toBeUndefined();
    expect(extracted(archive, { songId: archive.songs[0].id })).toEqual({ 'game_00000065.sseq': sseq });
  });

  it('may be sequences laid end to end', async () => {
    const { songs } = await openBytes(concatBytes([sseq, makeSseq([1])]), 'music.bin');
    expect(songs.map((entry) => entry.load().bytes)).toEqual([sseq, makeSseq([1])]);
  });
});
