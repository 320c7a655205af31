import { concatBytes, hasText, u16leAt, u32leAt } from '../../../base/bytes';
import { viewOf } from '../../../base/pieces';

const SIZE_FIELD = 8;
const HEADER_SIZE_FIELD = 12;
const BLOCK_HEAD_SIZE = 8;
const RECORD_SIZE = 8;
const ALIGNMENT = 4;
const FILLER = 0xff;

/**
 * A NARC with the member that starts at `offset` replaced. Those after it move by whole words.
 * Undefined if this is no sound NARC, or no member has those bytes to itself.
 */
export function replaceNarcMember(
  narc: Uint8Array,
  offset: number,
  hasSize: (size: number) => boolean,
  content: Uint8Array,
): Uint8Array | undefined {
  const table = u16leAt(narc, HEADER_SIZE_FIELD);
  const names = table + u32leAt(narc, table + 4);
  const images = names + u32leAt(narc, names + 4);
  const data = images + BLOCK_HEAD_SIZE;
  const first = table + BLOCK_HEAD_SIZE + 4;
  const count = u16leAt(narc, table + BLOCK_HEAD_SIZE);
  const isSound = hasText(narc, 0, 'NARC') && hasText(narc, table, 'BTAF') && hasText(narc, images, 'GMIF');
  if (!isSound || first + count * RECORD_SIZE > names) return undefined;

  const members = Array.from({ length: count }, (_, index) => {
    const at = first + index * RECORD_SIZE;
    return { at, start: data + u32leAt(narc, at), end: data + u32leAt(narc, at + 4) };
  });
  const own = members.find(({ start, end }) => start === offset && end > start && end <= narc.length);
  const others = members.filter((member) => member !== own);
  if (
    !own ||
    !hasSize(own.end - own.start) ||
    others.some(({ start, end }) => start < own.end && end > own.start)
  )
    return undefined;

  const following = others.filter(({ start }) => start >= own.end);
  const padded = Math.min(narc.length, own.end + (-own.end & (ALIGNMENT - 1)));
  const rest = following.reduce((nearest, { start }) => Math.min(nearest, start), padded);
  const padding = new Uint8Array((rest - offset - content.length) & (ALIGNMENT - 1)).fill(FILLER);
  const rebuilt = concatBytes([narc.subarray(0, offset), content, padding, narc.subarray(rest)]);
  const fields = [SIZE_FIELD, images + 4, ...following.flatMap(({ at }) => [at, at + 4])];
  const view = viewOf(rebuilt);
  for (const field of fields)
    view.setUint32(field, u32leAt(narc, field) + rebuilt.length - narc.length, true);
  view.setUint32(own.at + 4, offset - data + content.length, true);
  return rebuilt;
}
