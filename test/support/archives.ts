// Makes DS archives of any size. The benchmarks use this too, so it imports no test runner.
import { concatBytes } from '../../core/base/bytes';
import { U16LE, U32LE } from '../../core/kit/listing/codecs';
import { buildSdat } from '../../examples/build/sdat';

const ascii = (text) => Array.from(text, (character) => character.charCodeAt(0));
const u16 = (...values) => values.flatMap((value) => U16LE.write(value));
const u32 = (...values) => values.flatMap((value) => U32LE.write(value));

/** Seeded bytes that look like packed game data. */
export function noise(size, seed = 1) {
  const words = new Uint32Array(Math.ceil(size / 4));
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  for (let i = 0; i < words.length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    words[i] = state ^= state << 5;
  }
  return new Uint8Array(words.buffer, 0, size);
}

function dataFile(magic, ...parts) {
  const body = concatBytes(parts);
  const size = 0x18 + body.length;
  const header = [...ascii(magic), ...u16(0xfeff, 0x100), ...u32(size), ...u16(0x10, 1)];
  return concatBytes([header, ascii('DATA'), u32(size - 0x10), body]);
}

/** Eighth notes on two programs in turn, then the end. */
const melody = (keys) => [...keys.flatMap((key, index) => [0x81, index % 2, key, 100, 24]), 0xff];

export const makeSseq = (keys) => dataFile('SSEQ', u32(0x1c), melody(keys));

/** Entries are `{ keys, bank, volume, player }`, or undefined for an unused one. */
export function makeSsar(entries) {
  const pool = [];
  const records = entries.flatMap((entry) => {
    if (!entry) return u32(0xffffffff, 0, 0);
    const { keys, bank = 0, volume = 127, player = 0 } = entry;
    const start = pool.length;
    pool.push(...melody(keys));
    return [...u32(start), ...u16(bank), volume, 96, 64, player, 0, 0];
  });
  return dataFile('SSAR', u32(0x20 + records.length, entries.length), records, pool);
}

function tableFile(magic, items, wordOf) {
  let offset = 0x3c + 4 * items.length;
  const words = items.flatMap((item) => u32(wordOf((offset += item.length) - item.length)));
  return dataFile(magic, new Uint8Array(32), u32(items.length), words, ...items);
}

/** One sampled program for each `[slot, wave]`. */
export function makeSbnk(...samples) {
  const regions = samples.map(([slot, wave]) => [...u16(wave, slot), 60, 127, 127, 127, 120, 64]);
  return tableFile('SBNK', regions, (offset) => (offset << 8) | 1);
}

/** Looped 8-bit waves that differ with the seed. */
export function makeSwar(seed, { waves = 1, waveSize = 64 } = {}) {
  const header = [0, 1, ...u16(16384, 1022, 0), ...u32(waveSize / 4)];
  const items = Array.from({ length: waves }, (_, index) =>
    concatBytes([header, noise(waveSize, seed + 99 * index)]),
  );
  return tableFile('SWAR', items, (offset) => offset);
}

/** What `buildSdat` takes, with gaps in its lists, a shared wave archive and an SSAR that uses both banks. */
export function smallContents() {
  return {
    sequences: [
      { name: 'TITLE', bytes: makeSseq([60, 64, 67, 72]), bank: 0, volume: 100, channelPriority: 70 },
      undefined,
      { name: 'FIELD', bytes: makeSseq([48, 50, 52, 53, 55, 57]), bank: 2, volume: 80, player: 1 },
    ],
    sequenceArchives: [
      {
        name: 'EFFECTS',
        entryNames: ['JUMP', '', ''],
        bytes: makeSsar([{ keys: [70, 75], volume: 90 }, undefined, { keys: [40, 41], bank: 2, player: 1 }]),
      },
    ],
    banks: [
      { name: 'BANK_TITLE', bytes: makeSbnk([0, 0], [1, 2]), waveArchives: [0, 1] },
      undefined,
      { name: 'BANK_FIELD', bytes: makeSbnk([0, 0], [3, 0]), waveArchives: [2, undefined, undefined, 0] },
    ],
    waveArchives: [
      { name: 'WAVE_COMMON', bytes: makeSwar(1) },
      { name: 'WAVE_TITLE', bytes: makeSwar(2, { waves: 3 }) },
      { name: 'WAVE_FIELD', bytes: makeSwar(3) },
    ],
    players: [
      { name: 'PLAYER_ALL', channelMask: 0 },
      { name: 'PLAYER_ONE', channelMask: 0x0010 },
    ],
  };
}

export const smallSdat = (changes = {}) => buildSdat({ ...smallContents(), ...changes });

/** About `size` bytes: half in its songs, and half in the wave archives of one bank for every 20 songs. */
export function bigSdat({ songs = 2000, size = 10 << 20 } = {}) {
  const bankCount = Math.ceil(songs / 20);
  const notes = Math.ceil(size / 2 / songs / 5);
  const waveSize = 4 * Math.ceil(size / 2 / bankCount / 8);
  const times = (length, make) => Array.from({ length }, (_, index) => make(index));
  return buildSdat({
    sequences: times(songs, (index) => ({
      name: `SEQ_SONG_${index}`,
      bytes: makeSseq(Array.from(noise(notes, index + 1), (byte) => 48 + (byte % 36))),
      bank: index % bankCount,
    })),
    banks: times(bankCount, (index) => ({
      name: `BANK_${index}`,
      bytes: makeSbnk([0, 0], [0, 1]),
      waveArchives: [index],
    })),
    waveArchives: times(bankCount, (index) => ({
      name: `WAVE_${index}`,
      bytes: makeSwar(index + 1, { waves: 2, waveSize }),
    })),
  });
}

const ROM_TABLES = 0x4000;
const alignUp = (offset) => Math.ceil(offset / 0x200) * 0x200;

/** A ROM with these files, by name, in its root. With a `size`, they come last, after noise. */
export function buildRom(files, size = 0) {
  const entries = Object.entries(files);
  const listing = entries.flatMap(([name]) => [name.length, ...ascii(name)]);
  const names = [...u32(8), ...u16(0, 1), ...listing, 0];
  const fat = alignUp(ROM_TABLES + names.length);
  const filesSize = entries.reduce((sum, [, bytes]) => sum + alignUp(bytes.length), 0);
  let offset = Math.max(alignUp(fat + 8 * entries.length), size - filesSize);
  const rom = noise(offset + filesSize).fill(0, 0, ROM_TABLES);
  rom.set(ascii('BYTESCORE'));
  rom.set(u32(ROM_TABLES, names.length, fat, 8 * entries.length), 0x40);
  rom.set(names, ROM_TABLES);
  entries.forEach(([, bytes], id) => {
    rom.set(u32(offset, offset + bytes.length), fat + 8 * id);
    rom.set(bytes, offset);
    offset += alignUp(bytes.length);
  });
  return rom;
}

export const bigRom = (size = 256 << 20) => buildRom({ 'sound_data.sdat': bigSdat() }, size);

/** The compression of the DS's BIOS, by plain greedy search. */
export function packLz10(bytes) {
  const packed = u32((bytes.length << 8) | 0x10);
  let flags = 0;
  for (let at = 0, token = 0; at < bytes.length; token++) {
    if (token % 8 === 0) flags = packed.push(0) - 1;
    let best = { length: 2, distance: 0 };
    for (let distance = 1; distance <= Math.min(at, 4096); distance++) {
      let length = 0;
      while (
        length < 18 &&
        at + length < bytes.length &&
        bytes[at + length] === bytes[at + length - distance]
      )
        length++;
      if (length > best.length) best = { length, distance };
    }
    if (best.distance === 0) {
      packed.push(bytes[at++]);
      continue;
    }
    packed[flags] |= 0x80 >> (token % 8);
    packed.push(((best.length - 3) << 4) | ((best.distance - 1) >> 8), (best.distance - 1) & 0xff);
    at += best.length;
  }
  return Uint8Array.from(packed);
}

/** LZ11, with runs of one byte as its only copies, which is enough to meet all three sizes of copy. */
export function packLz11(bytes, { longHeader = false } = {}) {
  const packed = longHeader ? u32(0x11, bytes.length) : u32((bytes.length << 8) | 0x11);
  let flags = 0;
  for (let at = 0, token = 0; at < bytes.length; token++) {
    if (token % 8 === 0) flags = packed.push(0) - 1;
    let run = 0;
    while (token >= 8 && run < 0x10110 && bytes[at + run] === bytes[at - 1]) run++;
    if (run < 3) {
      packed.push(bytes[at++]);
      continue;
    }
    packed[flags] |= 0x80 >> (token % 8);
    const [long, middle] = [run - 0x111, run - 0x11];
    if (long >= 0) packed.push(0x10 | (long >> 12), (long >> 4) & 0xff, (long << 4) & 0xff, 0);
    else if (middle >= 0) packed.push(middle >> 4, (middle << 4) & 0xff, 0);
    else packed.push((run - 1) << 4, 0);
    at += run;
  }
  return Uint8Array.from(packed);
}
