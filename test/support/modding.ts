// DS games to change, and readers of the results that share no code with the writers.
import { crc32 } from 'node:zlib';
import { concatBytes } from '../../core/base/bytes';
import { joined } from '../../core/base/pieces';
import { afterRewrite } from '../../core/files/rewrite';
import { makeSseq, noise, smallContents, smallSdat } from './archives';

const bufferOf = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const word = (bytes, at) => bufferOf(bytes).readUInt32LE(at);
const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
const up = (value, step) => Math.ceil(value / step) * step;

export const longSseq = (notes) => makeSseq(Array.from(noise(notes, notes), (byte) => 48 + (byte % 24)));

/** Two songs share a file, the first player's heap has room for each of its songs, and a group loads the others. */
export function gameSdat(changes = {}) {
  const { sequences } = smallContents();
  return smallSdat({
    sequences: [...sequences, { ...sequences[0], name: 'TITLE_AGAIN' }],
    players: [
      { name: 'PLAYER_ALL', channelMask: 0, heapSize: 2000 },
      { name: 'PLAYER_ONE', channelMask: 0x00f0 },
    ],
    groups: [
      {
        name: 'GROUP_FIELD',
        members: [
          { kind: 0, flags: 7, index: 2 },
          { kind: 3, flags: 8, index: 0 },
        ],
      },
    ],
    ...changes,
  });
}

/** An archive after a change to one of its songs, and the bytes that a save would write. */
export async function changed(archive, songId, change) {
  const rewritten = archive.records.change(songId, change);
  const next = await afterRewrite(archive, rewritten);
  return {
    archive: next,
    bytes: next.shell ? joined(next.shell.pieces()) : rewritten.bytes,
    songId: rewritten.songId,
  };
}

export function buildNarc(members) {
  let end = 0;
  const table = members.flatMap(({ length }) => [(end = up(end, 4)), (end += length)]);
  const data = concatBytes(members.flatMap((bytes) => [bytes, new Uint8Array(-bytes.length & 3).fill(255)]));
  const block = (magic, body) => [Buffer.from(magic), words(8 + body.length), body];
  const blocks = concatBytes([
    ...block('BTAF', words(members.length, ...table)),
    ...block('BTNF', words(4, 0x10000)),
    ...block('GMIF', data),
  ]);
  return concatBytes([Buffer.from('NARC'), words(0x0100fffe, 16 + blocks.length, 0x30010), blocks]);
}

export function narcMembers(narc) {
  const count = word(narc, 24);
  const data = 28 + 8 * count + 16 + 8;
  if (word(narc, 8) !== narc.length || word(narc, data - 4) !== narc.length - data + 8)
    throw new Error('Wrong sizes');
  return Array.from({ length: count }, (_, index) =>
    narc.slice(data + word(narc, 28 + 8 * index), data + word(narc, 32 + 8 * index)),
  );
}

function checksumOf(rom) {
  let crc = 0xffff;
  for (let bit = 0; bit < 8 * 0x15e; bit++)
    crc = (crc >> 1) ^ ((crc ^ (rom[bit >> 3] >> (bit & 7))) & 1 ? 0xa001 : 0);
  return crc;
}

const SIGNATURE = concatBytes([Buffer.from('ac'), noise(0x86, 7)]);
/** The fields of an offset and a size: the four programs, the name table and the first hash table. */
const AREAS = {
  arm9: [0x20, 0x2c],
  arm7: [0x30, 0x3c],
  names: [0x40, 0x44],
  arm9i: [0x1c0, 0x1cc],
  arm7i: [0x1d0, 0x1dc],
  hashes: [0x1f0, 0x1f4],
};

/**
 * A ROM laid out as cartridges are. `dsi` is "homebrew", "enhanced" or "exclusive". `inProgram` is put into its ARM7
 * program. One that is not `trimmed` is padded to its capacity.
 */
export function cartridge(files, { dsi = undefined, signed = !dsi, trimmed = false, inProgram = [] } = {}) {
  const header = Buffer.alloc(0x4000);
  const placed = [[0, header]];
  let end = header.length;
  const place = (bytes, fields = undefined) => {
    const offset = up(end, 0x200);
    placed.push([offset, bytes]);
    end = offset + bytes.length;
    if (fields) [offset, bytes.length].forEach((value, index) => header.writeUInt32LE(value, fields[index]));
    return [offset, end];
  };
  header.write('BYTESCORE');
  place(noise(0x4100, 9), AREAS.arm9);
  place(concatBytes([noise(0x300, 8), inProgram, noise(0x40, 5)]), AREAS.arm7);
  const listing = Object.keys(files).flatMap((name) => [name.length, ...Buffer.from(name)]);
  place(concatBytes([words(8, 0x10000), listing, [0]]), AREAS.names);
  const table = new Uint8Array(8 * Object.keys(files).length);
  place(table, [0x48, 0x4c]);
  table.set(words(...Object.values(files).flatMap((bytes) => place(bytes))));
  header.writeUInt32LE((end = up(end, 4)), 0x80);
  if (signed) placed.push([end, SIGNATURE]);
  if (signed) end += SIGNATURE.length;
  if (dsi) {
    header[0x12] = dsi === 'exclusive' ? 3 : 2;
    if (dsi !== 'homebrew') place(noise(0x200, 4), AREAS.hashes);
    place(noise(0x500, 3), AREAS.arm9i);
    place(noise(0x300, 2), AREAS.arm7i);
    header.writeUInt32LE(end, 0x210);
  }
  header[0x14] = Math.max(0, Math.ceil(Math.log2(end / 0x20000)));
  header.writeUInt16LE(checksumOf(header), 0x15e);
  const rom = new Uint8Array(trimmed ? end : 0x20000 << header[0x14]).fill(255);
  for (const [offset, bytes] of placed) rom.set(bytes, offset);
  return rom;
}

/** What a console would find in a ROM, each with its offset, and what is wrong with its header. */
export function readCartridge(rom) {
  const at = (offset, size) => ({ offset, bytes: rom.slice(offset, offset + size) });
  const [table, used] = [word(rom, 0x48), word(rom, 0x80)];
  const files = Array.from({ length: word(rom, 0x4c) / 8 }, (_, id) => {
    const offset = word(rom, table + 8 * id);
    return at(offset, word(rom, table + 8 * id + 4) - offset);
  });
  const areas = Object.values(AREAS).slice(0, rom[0x12] === 0 ? 3 : undefined);
  const isSigned = bufferOf(rom).toString('latin1', used, used + 2) === 'ac';
  const faults = {
    checksum: checksumOf(rom) !== bufferOf(rom).readUInt16LE(0x15e),
    capacity: 0x20000 << rom[0x14] < used,
    usedSize: used > rom.length || files.some(({ offset, bytes }) => offset + bytes.length > used),
    usedSizeWithDsi: rom[0x12] !== 0 && word(rom, 0x210) < used,
  };
  return {
    files,
    programs: areas.map(([offset, size]) => at(word(rom, offset), word(rom, size))),
    signature: isSigned ? at(used, SIGNATURE.length).bytes : undefined,
    faults: Object.keys(faults).filter((key) => faults[key]),
  };
}

/** Applies a BPS patch, and checks its three checksums. */
export function applyBps(source, patch) {
  let at = 4;
  const number = () => {
    for (let value = 0, unit = 1; ; value += unit *= 128) {
      const byte = patch[at++];
      value += (byte & 127) * unit;
      if (byte & 128) return value;
    }
  };
  const [sourceSize, targetSize, metadata] = [number(), number(), number()];
  const target = new Uint8Array(targetSize);
  const cursors = [0, 0, 0, 0];
  at += metadata;
  for (let out = 0; at < patch.length - 12;) {
    const action = number();
    const [kind, size] = [action % 4, Math.floor(action / 4) + 1];
    const step = kind >= 2 ? number() : 0;
    cursors[kind] = [out, at][kind] ?? cursors[kind] + (step % 2 ? -1 : 1) * Math.floor(step / 2);
    const from = [source, patch, source, target][kind];
    for (let i = 0; i < size; i++) target[out++] = from[cursors[kind]++];
    if (kind === 1) at += size;
  }
  const sums = [source, target, patch.subarray(0, -4)].map((bytes) => crc32(bytes));
  if (sourceSize !== source.length || sums.some((sum, index) => sum !== word(patch, at + 4 * index)))
    throw new Error('Wrong checksum');
  return target;
}
