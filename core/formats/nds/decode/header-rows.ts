import { hexOffset } from '../../../base/numbers';
import { operandsOf } from '../../../kit/listing/commands';
import { valueText } from '../../../kit/listing/describe';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Row } from '../../../model/listing';
import type { Opcode } from '../../../model/opcode';
import { headerEnd, isBlank, type Magic } from '../layout/file-layout';
import {
  SSAR_COUNT,
  SSAR_ENTRY_SIZE,
  SSAR_FIRST_ENTRY,
  ssarEntry,
  ssarRecordCount,
} from '../layout/ssar-entries';
import {
  BLOCK_SIZE,
  COMMANDS_POINTER,
  commonFields,
  ENTRY,
  ENTRY_COUNT,
  FILE_SIZE,
  UNUSED_ENTRY,
} from '../opcodes/header';

/** Where a song of the file begins, and the stem of its labels. */
export interface Start {
  readonly offset: number;
  readonly entryName?: string;
}

function mismatchMessage(opcode: Opcode, found: number, expected: number): string {
  const [operand] = operandsOf(opcode);
  const title = opcode.title.toLowerCase();
  if (opcode !== FILE_SIZE && opcode !== BLOCK_SIZE) {
    return `The ${title} is ${valueText(operand, found, 0)}, where ${valueText(operand, expected, 0)} is expected.`;
  }
  const hint =
    found > expected
      ? 'The file may be cut short.'
      : 'The driver ignores this size, so the song still plays.';
  return `The ${title} is given as ${found} bytes, but is ${expected}. ${hint}`;
}

/** Adds the fields up to the pointer to the commands, and gives that. Undefined if the file ends first. */
function listCommonFields(builder: ListingBuilder, magic: Magic): Row | undefined {
  let offset = 0;
  for (const { opcode, expected } of commonFields(magic)) {
    const row = builder.read(opcode, offset);
    if (!row) return undefined;
    const wanted = expected(builder.bytes.length);
    if (row.values[0] !== wanted)
      builder.report('warning', offset, row.size, mismatchMessage(opcode, row.values[0], wanted));
    offset += row.size;
  }
  return builder.read(COMMANDS_POINTER, offset);
}

function listEntries(builder: ListingBuilder, base: number): Start[] {
  const claimed = builder.read(ENTRY_COUNT, SSAR_COUNT)?.values[0] ?? 0;
  const count = ssarRecordCount(builder.bytes);
  if (claimed > count)
    builder.report('error', SSAR_COUNT, 4, `The table claims ${claimed} entries, but has room for ${count}.`);
  const starts: Start[] = [];
  for (let index = 0; index < count; index++) {
    const entry = ssarEntry(builder.bytes, index);
    const row = builder.read(entry ? ENTRY : UNUSED_ENTRY, SSAR_FIRST_ENTRY + index * SSAR_ENTRY_SIZE);
    if (!row) break;
    row.remark = `entry ${index}`;
    if (entry && builder.link(row, 0, base + entry.start))
      starts.push({ offset: base + entry.start, entryName: `Entry${index}` });
  }
  return starts;
}

/** Lists the header, and gives the start of every song. */
export function listHeader(builder: ListingBuilder, magic: Magic, base: number): Start[] {
  const { bytes } = builder;
  if (isBlank(bytes)) {
    builder.report(
      'info',
      0,
      bytes.length,
      'This sequence is empty: every byte is 0, as in a file that a ripper stripped.',
    );
    return [];
  }
  const pointer = listCommonFields(builder, magic);
  if (!pointer) return [];
  const [stated] = pointer.values;
  if (stated !== base) {
    const place = stated < headerEnd(magic, bytes) ? 'inside the header' : 'outside the file';
    const message = `The commands are said to start at ${hexOffset(stated)}, ${place}. They are read from ${hexOffset(base)}.`;
    builder.report('error', pointer.offset, pointer.size, message);
  } else if (base < bytes.length) {
    builder.link(pointer, 0, base);
  } else if (magic === 'SSEQ') {
    builder.report('error', pointer.offset, pointer.size, 'The file ends before its first command.');
  }
  if (magic === 'SSAR') return listEntries(builder, base);
  return base < bytes.length ? [{ offset: base }] : [];
}
