import { hasText, u32leAt } from '../bytes/read';
import { InputError } from '../model/diagnostic';
import { hexOffset } from '../text/numbers';

export const CHUNK_HEADER_SIZE = 8;
const LIST_TYPE_SIZE = 4;
const CONNECTION_SIZE = 12;
/** Real files nest six lists deep. */
const DEEPEST_LIST = 16;

function damaged(at: number, fault: string): InputError {
  return new InputError(`The SoundFont is damaged: the chunk at ${hexOffset(at)} ${fault}.`);
}

function checkList(bytes: Uint8Array, start: number, end: number, depth: number): void {
  for (let at = start + LIST_TYPE_SIZE; at < end;) {
    // The library takes a chunk with no name for padding.
    const size = bytes[at] === 0 ? 0 : u32leAt(bytes, at + 4);
    const body = at + CHUNK_HEADER_SIZE;
    // Some writers count a header too many.
    if (at + size > end) throw damaged(at, 'runs past the end of its list');
    if (hasText(bytes, at, 'LIST')) {
      if (depth === DEEPEST_LIST) throw damaged(at, 'is nested too deeply');
      checkList(bytes, body, Math.min(end, body + size), depth + 1);
    } else if (hasText(bytes, at, 'art1') || hasText(bytes, at, 'art2')) {
      if (u32leAt(bytes, body + 4) * CONNECTION_SIZE > size)
        throw damaged(at, 'claims more connections than it holds');
    } else if (hasText(bytes, at, 'insh') && u32leAt(bytes, body) * CHUNK_HEADER_SIZE > end - start) {
      throw damaged(at, 'claims more regions than its instrument holds');
    }
    at = body + size + (size % 2);
  }
}

/** Throws InputError for sizes and counts that a DLS file cannot hold, which the library would loop over unchecked. */
export function checkDls(bytes: Uint8Array): void {
  checkList(bytes, CHUNK_HEADER_SIZE, bytes.length, 0);
}
