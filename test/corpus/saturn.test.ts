import { statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { detect } from '../../core/files/detect';
import { formatById } from '../../core/files/registry';
import { saturn } from '../../core/formats/saturn';
import { readToneBank, scanForToneBanks } from '../../core/formats/saturn/bank/tone-bank';
import { soundRamOf, SSF } from '../../core/formats/saturn/container/load';
import { loadRip } from '../../core/kit/containers/rip';
import { scanForSequences } from '../../core/formats/saturn/decode/detect';
import { fractionOf, octaveOf } from '../../core/formats/saturn/synth/pitch';
import { IdleListener } from '../../core/model/engine';
import { FIT } from '../../core/model/format';
import { analyse } from '../../core/song/analysis/analyse';
import { perform } from '../../core/song/analysis/perform';
import { secondsAt } from '../../core/kit/sequencing/time';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusTable,
  describeCorpus,
  diskFolder,
  expectedNotes,
  memoryFolder,
  noteLines,
} from '../support/corpus';
import { expectPartition } from '../support/fuzz';
import { renderNative } from '../support/render';
import { looseSong } from '../support/songs';
import { expectExactSkip, fuzzRips, fuzzSequences, fuzzToneBanks } from '../unit/core/formats/saturn/support';

const format = formatById('saturn');
const [ssf] = saturn.containers;
const bytesOf = (name) => corpusBytes(`saturn/${name}`);
const folder = () => diskFolder(corpusPath('saturn'));
const openRip = (name) => ssf.open(bytesOf(name), folder());
const withBank = (sequence, entry, tone) => ({
  ...looseSong('saturn', bytesOf(sequence), entry),
  bank: [{ name: tone, bytes: bytesOf(tone), slot: -1 }],
});

async function songOf({ file, song }) {
  if (!file.endsWith('ssf')) return looseSong('saturn', bytesOf(file), Number(song));
  const rip = await openRip(file);
  return rip.songs[rip.defaultSong].load();
}

describeCorpus('Saturn songs', () => {
  const rows = corpusTable('saturn/songs.tsv');
  const lists = corpusFiles('saturn', /\.notes\.tsv$/);

  it('has a row for every note list', () => expect(rows.length).toBe(lists.length));

  it.each(rows)('$file song $song has its notes, length and loop', async (row) => {
    const song = await songOf(row);
    const list = [`${row.file}.${row.song}`, row.file].map((stem) => `saturn/${stem}.notes.tsv`);
    const expected = expectedNotes(list.find((name) => lists.includes(name)));
    expect(noteLines(perform(song, { ticks: expected.ticks }))).toEqual(expected.lines);

    const { listing, performance } = analyse(song);
    expect(noteLines(performance)).toEqual(expected.lines);
    expect(listing.diagnostics).toEqual([]);
    expect(performance.meter.ticksPerQuarter).toBe(Number(row.resolution));
    expect(performance.endTick).toBe(Number(row.end_tick));
    expect(Math.abs(performance.seconds - Number(row.seconds))).toBeLessThan(0.0006);
    expect(String(performance.loop?.startTick ?? '')).toBe(row.loop_start_tick);
    const loopSeconds = secondsAt(performance, performance.loop?.startTick ?? 0);
    expect(Math.abs(loopSeconds - Number(row.loop_start_seconds))).toBeLessThan(0.0006);
  });

  it.each(corpusFiles('saturn', /\.seq$/i))('%s is detected, listed whole and round-trips', (name) => {
    const bytes = corpusBytes(name);
    expect(detect(bytes)).toEqual({ kind: format, fit: FIT.sound });
    expectPartition(format.decode(bytes, 0), bytes);
    const text = expectRoundTrip('saturn', bytes);
    expect(text).not.toMatch(/\.(songcount|tempocount|eventstart|tempolength)|ref \S+, \d/);
  });
});

/** The registers of every slot that a song starts, by "tick track key layer". */
function keyOns(song, ticks) {
  const { sequencer, synth } = format.start(song, new IdleListener(), 'sound');
  const started = new Map();
  const noteOn = synth.noteOn.bind(synth);
  synth.noteOn = (channel, key, velocity) => {
    const before = new Set(synth.activeSlots());
    noteOn(channel, key, velocity);
    for (const { layer, oscillator, totalLevel, pan } of synth
      .activeSlots()
      .filter((slot) => !before.has(slot))) {
      const id = [sequencer.tick, channel.index, key, layer.index].join(' ');
      started.set(id, [...(started.get(id) ?? []), { layer, pitch: oscillator.pitch, totalLevel, pan }]);
    }
  };
  while (sequencer.tick < ticks) synth.skip(sequencer.step());
  return started;
}

describeCorpus('Saturn tone banks', () => {
  it.each([
    ['BGM01.SEQ.keyons.tsv', 'BGM01.SEQ', 0, 'BGM01.TON'],
    ['pdz-seq0.seq.1.keyons.tsv', 'pdz-seq0.seq', 1, 'pdz-tone0.ton'],
  ])("starts the voices that Sega's driver did in %s", (list, sequence, entry, tone) => {
    const { ticks } = expectedNotes(`saturn/${list}`);
    const started = keyOns(withBank(sequence, entry, tone), ticks);
    for (const row of corpusTable(`saturn/${list}`)) {
      const id = [row.tick, row.track, row.key, row.layer].join(' ');
      const { layer, pitch, totalLevel, pan } = started.get(id).shift();
      const registers = [layer.sample.offset, totalLevel, layer.dryLevel, pan];
      expect(registers.join(), id).toBe([row.sample_offset, row.tl, row.disdl, row.dipan].join());
      if (layer.pitchEnvelope) continue;
      expect(octaveOf(pitch), id).toBe(Number(row.oct));
      expect(Math.abs(fractionOf(pitch) - Number(row.fns)), id).toBeLessThanOrEqual(2);
    }
    const extra = [...started].filter(([id, slots]) => slots.length > 0 && parseInt(id) < ticks);
    expect(extra.map(([id]) => id)).toEqual([]);
  });

  it.each(corpusFiles('saturn', /\.ton$/i))('%s is whole, and asks for the right driver', (name) => {
    const bank = readToneBank(corpusBytes(name));
    expect(bank.size).toBeLessThanOrEqual(bank.bytes.length);
    if (!name.includes('gaxe')) expect(bank.needsOldDriver).toBe(false);
    if (name.includes('gaxe-tone0')) expect(bank.needsOldDriver).toBe(true);
  });

  const pairs = [
    ['BGM01.SEQ', 0, 'BGM01.TON'],
    ['pdz-seq0.seq', 1, 'pdz-tone0.ton'],
    ['gaxe-bare.seq', 0, 'gaxe-tone0.ton'],
  ];

  it.each([...pairs, ['kit_demo.seq', 0, 'KITFM.TON']])('%s song %i is heard through %s', (...pair) => {
    const { left } = renderNative(withBank(...pair), 10 * 44100);
    const loudness = Math.sqrt(left.reduce((sum, sample) => sum + sample ** 2, 0) / left.length);
    expect(loudness).toBeGreaterThan(0.002);
    expect(loudness).toBeLessThan(0.5);
  });

  it.each(pairs)('%s song %i sounds the same after a seek', (...pair) =>
    expectExactSkip(withBank(...pair), 14),
  );

  it('finds the bank beside a sequence', async () => {
    const { bank } = await format.banks.find(
      looseSong('saturn', bytesOf('BGM01.SEQ')),
      'BGM01.SEQ',
      folder(),
    );
    expect(bank.map(({ name }) => name)).toEqual(['BGM01.TON']);
  });
});

describeCorpus('Saturn rips', () => {
  it('lists every loaded bank of a miniSSF, each song with its tone bank', async () => {
    const rip = await openRip('pdz-06.minissf');
    expect(rip.diagnostics).toEqual([]);
    expect(rip.songs).toHaveLength(3 + 22 + 25);
    expect(rip.songs[rip.defaultSong].name).toBe('The Great Ravine');
    for (const entry of rip.songs) {
      const [, bank, song] = /^seq(\d)_(\d+)$/.exec(entry.id);
      const expected = expectedNotes(`saturn/pdz-seq${bank}.seq.${song}.notes.tsv`);
      expect(noteLines(perform(entry.load()))).toEqual(expected.lines);
      expect(entry.bankName).toBe(`tone bank ${bank}`);
      expect(entry.load().settings.songVolume).toBe(0x77);
    }
  });

  it('skips the areas that are not loaded', async () => {
    const rip = await openRip('gaxeduel01.ssf');
    expect(rip.songs.map(({ id, bankName }) => [id, bankName])).toEqual([
      ['seq0_0', 'tone bank 0'],
      ['seq7_0', 'tone bank 6'],
    ]);
    const files = Object.fromEntries(rip.members().map(({ name, read }) => [name, Buffer.from(read())]));
    expect(Object.keys(files)).toEqual(['seq0.seq', 'seq0.ton', 'seq7.seq', 'seq7.ton']);
    expect(files['seq7.seq'].equals(bytesOf('gaxe-seq7.seq'))).toBe(true);
    expect(files['seq7.ton'].equals(bytesOf('gaxe-tone6.ton'))).toBe(true);
  });

  it('names the library that a miniSSF lacks', async () => {
    await expect(ssf.open(bytesOf('pdz-06.minissf'), memoryFolder({}))).rejects.toThrow(
      /EPISODE2\.ssflib is not loaded. It is missing/,
    );
  });

  it('finds exactly the mapped banks by searching sound RAM', async () => {
    const ram = soundRamOf(await loadRip(SSF, bytesOf('pdz-06.minissf'), folder()));
    expect(scanForSequences(ram).map(({ offset }) => offset)).toEqual([0x58100, 0x7e7ba, 0x7ecaa]);
    expect(scanForToneBanks(ram, 16).map(({ offset }) => offset)).toEqual([0xb000, 0x3a026, 0x6aaaa]);
  });

  it('sees no sequence in any other file of the corpus', () => {
    const others = corpusFiles('.', /\.\w+$/).filter((name) => !/^saturn\/.*\.seq$|\.tsv$/i.test(name));
    const files = others.filter((name) => statSync(corpusPath(name)).isFile());
    expect(files.length).toBeGreaterThan(50);
    for (const name of files) {
      const bytes = corpusBytes(name);
      expect([format.detect(bytes), scanForSequences(bytes)], name).toEqual([FIT.none, []]);
    }
  });
});

describeCorpus('Damaged Saturn files', () => {
  it('sequences', () => fuzzSequences(['pdz-seq1.seq', 'sgl-seq3.seq', 'gaxe-bare.seq'].map(bytesOf)));
  it('tone banks', () => fuzzToneBanks(bytesOf('pdz-seq1.seq'), ['pdz-tone1.ton', 'KITFM.TON'].map(bytesOf)));
  it('rips', () =>
    fuzzRips([bytesOf('pdz-06.minissf')], { 'episode2.ssflib': bytesOf('episode2.ssflib') }, 15));
});
