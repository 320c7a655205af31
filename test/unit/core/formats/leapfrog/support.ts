import { A_LAW } from '../../../../../core/formats/leapfrog/bank/a-law';
import { parseHexBytes } from '../../../../../core/song/reading/search';
import { assembleText } from '../../../../support/assembly';

const BIOS = 0x40000000;
export const CARTRIDGE = 0x80000000;

export const bytesOf = (hex) => Uint8Array.from(parseHexBytes(hex) ?? []);

/** A Leapster sequence with a track for each text, whose lines are parted by "|". */
export function sequenceOf(...tracks) {
  const table = tracks.map((_, index) => `.track T${index}`);
  const text = [...table, ...tracks.map((track, index) => `T${index}:|${track}|end`)].join('|');
  return assembleText(text.replaceAll('|', '\n'), { format: 'leapfrog' });
}

const nearestByte = (value) =>
  A_LAW.reduce(
    (best, each, byte) => (Math.abs(each - value) < Math.abs(A_LAW[best] - value) ? byte : best),
    0,
  );

/** 400 Hz at its recorded speed. */
const SINE = Uint8Array.from({ length: 200 }, (_, at) => nearestByte(30000 * Math.sin((Math.PI * at) / 10)));

/** `programs` gives zones by number, and `indexes` lists sequences. Nothing is placed below `from`. */
export function leapsterRom({ base = BIOS, programs = {}, indexes = [], from = 0x400, table = 0x144 }) {
  const rom = Buffer.alloc(from + 0x2000);
  let end = from;
  const add = (bytes) => {
    rom.set(bytes, end);
    end += bytes.length;
    return base + end - bytes.length;
  };
  const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
  const zoneOf = ({ low = 0, high = 127, loop = [40, 200], hertz = 400, release = 1024 }) => {
    const zone = Buffer.alloc(20);
    const start = add(SINE);
    zone.set(words(start, start + SINE.length));
    loop.forEach((point, index) => zone.writeUInt16LE((start + point) % 0x10000, 8 + 2 * index));
    zone.writeFloatLE(32768 / hertz, 12);
    zone.set([low, high, release & 0xff, release >> 8], 16);
    return zone;
  };
  const indexOf = (addresses) => add(words(0x100, 0, 0, addresses.length, ...addresses));
  const instruments = Array.from({ length: 128 }, (_, program) =>
    programs[program] ? add(Buffer.concat(programs[program].map(zoneOf))) : 0,
  );
  const assets = [
    [2, indexOf(instruments)],
    ...indexes.map((songs) => [
      6,
      indexOf(songs.map((song) => (typeof song === 'number' ? song : add(song)))),
    ]),
  ];
  rom.write('LEAP\0\0\x01', table, 'latin1');
  rom.set(words(0x1006 + (assets.length << 16), add(words(...assets.flat()))), table + 0x20);
  rom.write('Copyright LeapFrog     ', 0x100);
  rom.set(words(base), 0x11c);
  rom.set(words(base + table), 0x140);
  return new Uint8Array(rom.subarray(0, end));
}
