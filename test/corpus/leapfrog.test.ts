import fc from 'fast-check';
import { expect, it } from 'vitest';
import { detect } from '../../core/files/detect';
import { formatById } from '../../core/files/registry';
import { A_LAW } from '../../core/formats/leapfrog/bank/a-law';
import { instrumentSetIn, rootOf } from '../../core/formats/leapfrog/bank/zones';
import { generalMidiSound } from '../../core/formats/leapfrog/layout/programs';
import { FIT } from '../../core/model/format';
import { analyse } from '../../core/song/analysis/analyse';
import { perform } from '../../core/song/analysis/perform';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusTable,
  describeCorpus,
  describeSamples,
  sample,
  sampleBytes,
  sha256,
  expectedNotes,
  noteLines,
} from '../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../support/fuzz';
import { HAS_FLUIDSYNTH, levelError } from '../support/fluidsynth';
import { openBytes, songAmong } from '../support/opened';
import { renderNative } from '../support/render';
import { peakOf, pitchOf } from '../support/signal';
import { looseSong } from '../support/songs';

describeCorpus('LeapFrog corpus', () => {
  const files = corpusFiles('leapfrog', /\.bin$/);
  const songOf = (file) => looseSong('leapfrog', corpusBytes(file));

  it.each(files)('%s has the expected notes', (file) => {
    const { ticks, lines } = expectedNotes(`${file}.notes.tsv`);
    expect(noteLines(perform(songOf(file), { ticks }))).toEqual(lines);
  });

  it.each(files)('%s is detected, has no problems, and round-trips as commands', (file) => {
    expect(detect(corpusBytes(file)).kind.id).toBe('leapfrog');
    expect(analyse(songOf(file)).listing.diagnostics).toEqual([]);
    expect(expectRoundTrip('leapfrog', corpusBytes(file))).not.toMatch(/\.byte|\.trackcount/);
  });

  it('plays on through key 127, where the converter goes wrong', () => {
    const lines = noteLines(perform(songOf('leapfrog/synthetic-leapster-edges.bin')));
    expect(lines.slice(-2)).toEqual(['32528\t0\t127\t100\t32', '32560\t0\t62\t100\t16']);
  });

  it('finds the loop of the real sequence', () => {
    const { loop } = perform(songOf('leapfrog/real-countingonzero-pen-loop.bin'));
    expect(loop).toEqual({ startTick: 0, endTick: 131 });
  });

  it('claims no file of another format', () => {
    const others = corpusFiles('.', /^(?!leapfrog).*\.(seq|sep|sseq|bin|atm|ton|vab|vh|vb)$/i);
    expect(others.length).toBeGreaterThan(0);
    expect(others.filter((file) => formatById('leapfrog').detect(corpusBytes(file)) > FIT.none)).toEqual([]);
  });

  it('lists and performs damaged copies', () => {
    fc.assert(
      fc.property(mutationsOf(...files.map(corpusBytes)), (bytes) => {
        detect(bytes);
        expectPartition(analyse(looseSong('leapfrog', bytes)).listing, bytes);
      }),
      fuzzOptions(200),
    );
  });
});

describeSamples('LeapFrog ROMs', ['leapfrog'], () => {
  const romOf = (name) => sampleBytes(`leapfrog/synthetic-${name}.rom`);
  const tableOf = (name) => corpusTable(sample(`leapfrog/${name}.tsv`));

  it.each(['leapster-bios', 'leapster-cart', 'leappad-base'])(
    '%s has the songs that an extractor finds',
    async (name) => {
      const { songs, diagnostics } = await openBytes(romOf(name));
      expect(songs.map(({ fileOffset }) => fileOffset)).toEqual(
        tableOf(`synthetic-${name}.rom.songs`).map(({ offset }) => Number(offset)),
      );
      expect(diagnostics).toEqual([]);
    },
  );

  it.each(['leapster-bios', 'leapster-cart'])('%s has the zones of its table', (name) => {
    const rom = romOf(name);
    const read = instrumentSetIn(rom).programs.flatMap((zones, program) =>
      zones.map((zone) => {
        const { offset, storedSize, loopStart, bytes } = zone.wave;
        const pcm = Int16Array.from(rom.subarray(offset, offset + storedSize), (byte) => A_LAW[byte]);
        const numbers = [
          program,
          zone.highestKey,
          offset,
          offset + storedSize,
          loopStart,
          bytes.length,
          Math.round(102.4 / zone.release),
        ];
        return [...numbers, rootOf(zone).toFixed(3), sha256(new Uint8Array(pcm.buffer)).slice(0, 16)];
      }),
    );
    const expected = tableOf(`synthetic-${name}.rom.zones`).map((row) => {
      const numbers = [
        row.program,
        row.high,
        row.start,
        row.end,
        row.loops === '1' ? row.loopStart : undefined,
        row.loopEnd,
        row.release,
      ];
      return [...numbers.map((text) => text && Number(text)), row.root, row.pcm];
    });
    expect(read).toEqual(expected);
  });

  it('gives real scales their root keys', () => {
    for (const { scaleBits, root } of tableOf('real-scales')) {
      const [scale] = new Float32Array(Uint32Array.of(Number(scaleBits)).buffer);
      expect(rootOf({ scale })).toBeCloseTo(Number(root), 2);
    }
  });

  it("plays the BIOS's first song at 440 Hz for one second", async () => {
    const { left } = renderNative((await openBytes(romOf('leapster-bios'))).songs[0].load(), 48_000);
    expect(pitchOf(left.subarray(2000, 44_000), 44_100)).toBeCloseTo(69, 2);
    expect([peakOf(left.subarray(44_000, 44_100)) > 0.05, peakOf(left.subarray(44_250))]).toEqual([true, 0]);
  });

  it.skipIf(!HAS_FLUIDSYNTH).each([
    ['bios', '0'],
    ['bios', '1'],
    ['bios', '2'],
    ['bios', '3'],
    ['cart', '0'],
    ['cart', '1'],
  ])('the SoundFont of %s plays its song %s within 1.5 dB', async (name, index) => {
    const files = { 'bios.rom': romOf('leapster-bios'), 'cart.rom': romOf('leapster-cart') };
    const { error } = await levelError(await songAmong(files, `${name}.rom`, index), 3);
    expect(error).toBeLessThan(1.5);
  });

  it('plays on through a cue', () => {
    const { ticks, lines } = expectedNotes(sample('leapfrog/synthetic-leapster-cue.bin.notes.tsv'));
    const song = looseSong('leapfrog', sampleBytes('leapfrog/synthetic-leapster-cue.bin'));
    expect(noteLines(perform(song, { ticks }))).toEqual(lines);
  });

  it('has the name and stand-in of every listed program', () => {
    for (const { program, name, standIn } of tableOf('leapster-programs')) {
      const sound = generalMidiSound({ bank: 0, program: Number(program) }, 60, false);
      expect(sound.name).toBe(name);
      if (standIn !== '-') expect(sound.program).toBe(standIn === 'kit' ? 'drums' : Number(standIn));
    }
  });
});
