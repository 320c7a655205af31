// Reads a ZIP file's members, and replaces some while the others stay byte for byte as they are stored.
import { deflateSync, inflateSync, strFromU8, zipSync } from 'fflate';
import { concatBytes, hasText, u16leAt, u32leAt } from '../../base/bytes';
import { crc32 } from '../../base/crc32';
import { hexOffset } from '../../base/numbers';
import { quoted } from '../../base/quoted';
import { InputError, messageOf } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

const LOCAL = { mark: 'PK\x03\x04', flags: 6, checksum: 14, nameSize: 26, size: 30 };
const CENTRAL = { mark: 'PK\x01\x02', flags: 8, method: 10, checksum: 16, nameSize: 28, local: 42, size: 46 };
const END = { mark: 'PK\x05\x06', count: 10, directory: 16, size: 22 };
const FLAG = { encrypted: 1, sizesFollow: 8, utf8: 0x800 };
const [STORED, DEFLATED] = [0, 8];
const LONGEST_COMMENT = 0xffff;
/** Deflating what does not compress adds a few bytes for each block. */
const mostStoredFor = (size: number): number => size + (size >> 3) + 256;

export interface ZipMember {
  /** As the file has it, with any folders. It is only ever a name, and never a path. */
  readonly name: string;
  /** As the directory states it. No more than this is ever inflated. */
  readonly size: number;
  /** Of its local header, and of its record in the directory. */
  readonly offset: number;
  readonly record: number;
}

function nameAt(bytes: Uint8Array, record: number): string {
  const start = record + CENTRAL.size;
  const stored = bytes.subarray(start, start + u16leAt(bytes, record + CENTRAL.nameSize));
  const name = strFromU8(stored);
  // Many tools write UTF-8 without saying so. Anything else keeps at least its ASCII.
  return u16leAt(bytes, record + CENTRAL.flags) & FLAG.utf8 || !name.includes('\uFFFD')
    ? name
    : strFromU8(stored, true);
}

function endRecordOf(bytes: Uint8Array): number {
  const earliest = Math.max(0, bytes.length - END.size - LONGEST_COMMENT);
  for (let at = bytes.length - END.size; at >= earliest; at--) if (hasText(bytes, at, END.mark)) return at;
  throw new InputError(
    `This ZIP file is cut short: it ends at ${hexOffset(bytes.length)} with no list of its members.`,
  );
}

export const isZip = (bytes: Uint8Array): boolean => hasText(bytes, 0, LOCAL.mark);

/** The names that the members give themselves, as far as each header leads to the next. For a damaged file. */
export function namesInHeaders(bytes: Uint8Array): string[] {
  const names: string[] = [];
  for (let at = 0; hasText(bytes, at, LOCAL.mark) && names.length < LIMITS.packageMembers;) {
    const [name, extra] = [0, 2].map((field) => u16leAt(bytes, at + LOCAL.nameSize + field));
    names.push(strFromU8(bytes.subarray(at + LOCAL.size, at + LOCAL.size + name), true));
    at += LOCAL.size + name + extra + u32leAt(bytes, at + LOCAL.checksum + 4);
  }
  return names;
}

export class Zip {
  readonly members: ZipMember[] = [];
  private readonly end: number;
  private readonly directory: number;

  /** Throws InputError if the list of members cannot be read. Nothing is inflated. */
  constructor(private readonly bytes: Uint8Array) {
    this.end = endRecordOf(bytes);
    this.directory = u32leAt(bytes, this.end + END.directory);
    for (let record = this.directory, left = u16leAt(bytes, this.end + END.count); left > 0; left--) {
      const offset = u32leAt(bytes, record + CENTRAL.local);
      if (
        !hasText(bytes, record, CENTRAL.mark) ||
        record + CENTRAL.size > this.end ||
        offset >= this.directory
      ) {
        throw new InputError(`This ZIP file's list of members is damaged at ${hexOffset(record)}.`);
      }
      this.members.push({
        name: nameAt(bytes, record),
        size: u32leAt(bytes, record + CENTRAL.checksum + 8),
        offset,
        record,
      });
      const [name, extra, comment] = [0, 2, 4].map((field) =>
        u16leAt(bytes, record + CENTRAL.nameSize + field),
      );
      record += CENTRAL.size + name + extra + comment;
    }
  }

  /** Throws InputError if the member is too large, damaged, or stored in a way that cannot be read. */
  read(member: ZipMember): Uint8Array {
    const { bytes } = this;
    const { name, size, offset, record } = member;
    const refusal = (why: string): InputError =>
      new InputError(`${quoted(name)}, at ${hexOffset(offset)}, ${why}.`);
    const method = u16leAt(bytes, record + CENTRAL.method);
    const start = this.dataOffsetOf(member);
    const stored = bytes.subarray(start, start + u32leAt(bytes, record + CENTRAL.checksum + 4));
    if (size > LIMITS.packageBytes)
      throw refusal(`would unpack to ${size} bytes, where the limit is ${LIMITS.packageBytes}`);
    if (u16leAt(bytes, record + CENTRAL.flags) & FLAG.encrypted) throw refusal('is encrypted');
    if (method !== STORED && method !== DEFLATED)
      throw refusal(`is packed by method ${method}. Only stored and deflated members can be read`);
    if (!hasText(bytes, offset, LOCAL.mark) || stored.length > mostStoredFor(size))
      throw refusal('has a damaged header');
    let data = stored;
    try {
      // With a buffer to fill, the library drops whatever does not fit.
      if (method === DEFLATED)
        data = size === 0 ? new Uint8Array() : inflateSync(stored, { out: new Uint8Array(size) });
    } catch (error) {
      throw refusal(`is damaged (${messageOf(error)})`);
    }
    if (crc32(data) !== u32leAt(bytes, record + CENTRAL.checksum))
      throw refusal('is damaged: its checksum does not match');
    return data;
  }

  /** The file with new contents for some members, each packed as it was. */
  replacing(contents: ReadonlyMap<ZipMember, Uint8Array>): Uint8Array {
    const { bytes, directory } = this;
    const tail = Uint8Array.from(bytes.subarray(directory));
    const view = new DataView(tail.buffer);
    const inOrder = this.members.toSorted((a, b) => a.offset - b.offset);
    const parts = [bytes.subarray(0, inOrder.at(0)?.offset ?? directory)];
    let position = parts[0].length;
    inOrder.forEach((member, index) => {
      const record = member.record - directory;
      const fresh = contents.get(member);
      const part = fresh
        ? this.repacked(member, fresh)
        : bytes.subarray(member.offset, inOrder.at(index + 1)?.offset ?? directory);
      if (fresh) {
        tail.set(part.subarray(LOCAL.checksum, LOCAL.checksum + 12), record + CENTRAL.checksum);
        tail[record + CENTRAL.flags] &= ~FLAG.sizesFollow;
      }
      view.setUint32(record + CENTRAL.local, position, true);
      parts.push(part);
      position += part.length;
    });
    view.setUint32(this.end - directory + END.directory, position, true);
    return concatBytes([...parts, tail]);
  }

  private dataOffsetOf({ offset }: ZipMember): number {
    const [name, extra] = [0, 2].map((field) => u16leAt(this.bytes, offset + LOCAL.nameSize + field));
    return offset + LOCAL.size + name + extra;
  }

  /** A member's local header and data. */
  private repacked(member: ZipMember, contents: Uint8Array): Uint8Array {
    const stored =
      u16leAt(this.bytes, member.record + CENTRAL.method) === STORED ? contents : deflateSync(contents);
    const part = concatBytes([this.bytes.subarray(member.offset, this.dataOffsetOf(member)), stored]);
    const view = new DataView(part.buffer);
    part[LOCAL.flags] &= ~FLAG.sizesFollow;
    [crc32(contents), stored.length, contents.length].forEach((value, index) =>
      view.setUint32(LOCAL.checksum + 4 * index, value, true),
    );
    return part;
  }
}

/** A new ZIP file. Its members have a fixed date, so that the same contents give the same bytes. */
export function zipOf(members: Readonly<Record<string, Uint8Array>>): Uint8Array {
  return zipSync(members, { mtime: new Date(2000, 0, 1) });
}
