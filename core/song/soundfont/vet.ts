// The library trusts the sizes and counts in a file, and loops over them. These checks come first.
import { concatBytes, hasText, u16leAt, u32leAt } from '../../base/bytes';
import { hexOffset } from '../../base/numbers';
import { InputError } from '../../model/diagnostic';

const HEADER_SIZE = 8;
const LIST_TYPE_SIZE = 4;
const CONNECTION_SIZE = 12;
const BAG_SIZE = 4;
/** Real files nest six lists deep. */
const DEEPEST_LIST = 16;
/** SF2's tables of presets and of instruments. Each record gives the index of its first zone. */
const ZONE_OWNERS = [
  { table: 'phdr', bags: 'pbag', recordSize: 38, indexOffset: 24 },
  { table: 'inst', bags: 'ibag', recordSize: 22, indexOffset: 20 },
];

const NO_SAMPLES = Uint8Array.from('LIST\x0c\0\0\0sdtasmpl\0\0\0\0', (letter) => letter.charCodeAt(0));

interface Chunk {
  /** Of its header. */
  readonly offset: number;
  readonly body: number;
  readonly size: number;
}

function damaged({ offset }: Chunk, fault: string): InputError {
  return new InputError(`The SoundFont is damaged: the chunk at ${hexOffset(offset)} ${fault}.`);
}

/** Chunks are padded to an even size, except by some writers for the samples of an SF3 file. */
function childrenOf(bytes: Uint8Array, list: Chunk): Chunk[] {
  const children: Chunk[] = [];
  const end = Math.min(bytes.length, list.body + list.size);
  for (let offset = list.body + LIST_TYPE_SIZE; offset < end;) {
    // A chunk with no name is padding.
    const size = bytes[offset] === 0 ? 0 : u32leAt(bytes, offset + 4);
    const chunk = { offset, body: offset + HEADER_SIZE, size };
    // Some writers count the header in the size, so that much may be missing.
    if (offset + size > end) throw damaged(chunk, 'runs past the end of its list');
    children.push(chunk);
    offset = chunk.body + size;
    if (size % 2 === 1 && !(hasText(bytes, chunk.body, 'sdta') && hasText(bytes, offset, 'LIST'))) offset++;
  }
  return children;
}

function vetDlsList(bytes: Uint8Array, list: Chunk, depth: number): void {
  const children = childrenOf(bytes, list);
  if (hasText(bytes, list.body, 'INFO') && !children.some(({ offset }) => hasText(bytes, offset, 'INAM'))) {
    // A name is optional, but the library would search for it for ever. It passes over a list of unknown type.
    bytes[list.body] = '?'.charCodeAt(0);
  }
  for (const chunk of children) {
    const is = (id: string): boolean => hasText(bytes, chunk.offset, id);
    if (is('LIST')) {
      if (depth === DEEPEST_LIST) throw damaged(chunk, 'is nested too deeply');
      vetDlsList(bytes, chunk, depth + 1);
    } else if ((is('art1') || is('art2')) && u32leAt(bytes, chunk.body + 4) * CONNECTION_SIZE > chunk.size) {
      throw damaged(chunk, 'claims more connections than it holds');
    } else if (is('insh') && u32leAt(bytes, chunk.body) * HEADER_SIZE > list.size) {
      throw damaged(chunk, 'claims more regions than its instrument holds');
    }
  }
}

function vetSf2(bytes: Uint8Array, file: Chunk): void {
  const presetData = childrenOf(bytes, { ...file, size: u32leAt(bytes, 4) }).find(({ body }) =>
    hasText(bytes, body, 'pdta'),
  );
  if (!presetData) throw damaged(file, 'has no presets');
  const chunks = childrenOf(bytes, presetData);
  for (const { table, bags, recordSize, indexOffset } of ZONE_OWNERS) {
    const [records, zones] = [table, bags].map((id) =>
      chunks.find(({ offset }) => hasText(bytes, offset, id)),
    );
    if (!records || !zones) throw damaged(presetData, `lacks its ${records ? bags : table} table`);
    // Past 16 bits, an extension of the format holds the rest of each index.
    if (zones.size > BAG_SIZE * 0x10000) continue;
    for (let at = 0, previous = 0; at < records.size; at += recordSize) {
      const index = u16leAt(bytes, records.body + at + indexOffset);
      if (index < previous || index * BAG_SIZE > zones.size)
        throw damaged(records, 'claims zones that the file does not hold');
      previous = index;
    }
  }
}

/** An SF2 or SF3 file that has been vetted, with an empty list of sample data in place of its own. */
export function withoutSamples(bytes: Uint8Array): Uint8Array {
  const lists = childrenOf(bytes, { offset: 0, body: HEADER_SIZE, size: u32leAt(bytes, 4) });
  const kept = lists.map(({ offset, body, size }) =>
    hasText(bytes, body, 'sdta') ? NO_SAMPLES : bytes.subarray(offset, body + size + (size % 2)),
  );
  const file = concatBytes([bytes.subarray(0, HEADER_SIZE + LIST_TYPE_SIZE), ...kept]);
  new DataView(file.buffer).setUint32(4, file.length - HEADER_SIZE, true);
  return file;
}

/** A copy of an SF2, SF3 or DLS file that is safe to give the library. Throws InputError if it is damaged. */
export function vettedCopy(original: Uint8Array): ArrayBuffer {
  const stated = u32leAt(original, 4);
  if (stated > original.length) {
    throw new InputError(
      `The SoundFont is cut short: it has ${original.length} of ${HEADER_SIZE + stated} bytes.`,
    );
  }
  const bytes = new Uint8Array(original);
  const file = { offset: 0, body: HEADER_SIZE, size: bytes.length - HEADER_SIZE };
  if (hasText(bytes, file.body, 'DLS ')) vetDlsList(bytes, file, 0);
  else vetSf2(bytes, file);
  return bytes.buffer;
}
