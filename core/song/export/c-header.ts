import { baseName, extensionOf } from '../../base/file-names';
import { hex, plural } from '../../base/numbers';
import { FORMAT_MARK } from '../../kit/c-source/format-mark';
import { identifierFor } from '../../kit/c-source/identifier';
import { RowDescriber } from '../../kit/listing/describe';
import type { Format } from '../../model/format';
import type { Row } from '../../model/listing';
import { looseSong } from '../../model/song';

const HEADER_EXTENSIONS: readonly string[] = ['h', 'hpp'];

const BYTES_PER_LINE = 12;
/** Comments start past three bytes, and meanings past most commands. */
const BYTES_WIDTH = 18;
const COMMAND_WIDTH = 22;

/** An AVR reads its songs from flash. Elsewhere the mark means nothing. */
const IN_FLASH = [
  '#ifdef __AVR__',
  '#include <avr/pgmspace.h>',
  '#elif !defined(PROGMEM)',
  '#define PROGMEM',
  '#endif',
];

/** Without what could end the comment or carry it on to the next line, where `??/` is a backslash too. */
const comment = (text: string): string =>
  `// ${text.replace(/[\p{C}\p{Zl}\p{Zp}\\]|\?(?=\?)/gu, ' ').trimEnd()}`;

function linesOf(row: Row, describer: RowDescriber): string[] {
  const bytes = Array.from(
    describer.song.bytes.subarray(row.offset, row.offset + row.size),
    (byte) => `0x${hex(byte, 2)},`,
  );
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE)
    lines.push(bytes.slice(at, at + BYTES_PER_LINE).join(' '));
  const command = row.opcode.kind === 'data' ? row.opcode.mnemonic : describer.statement(row);
  lines[0] = `${lines[0].padEnd(BYTES_WIDTH)} ${comment(`${command.padEnd(COMMAND_WIDTH)} ${describer.meaning(row)}`)}`;
  return lines;
}

/** A sequence as a C array of plain numbers, which need no library's macros, with a commented line for each command. */
export function cHeader(format: Format, bytes: Uint8Array, wantedName: string): string {
  const name = identifierFor(wantedName);
  const guard = `BYTESCORE_${name.toUpperCase()}_H`;
  const listing = format.decode(bytes, 0);
  const describer = new RowDescriber(format, looseSong(format, bytes), listing);
  const labels = new Map(listing.labels.map((label) => [label.offset, label.name]));
  const body = listing.rows.flatMap((row) => {
    const label = labels.get(row.offset);
    const lines = linesOf(row, describer).map((line) => `  ${line}`);
    return label === undefined ? lines : ['', `  ${comment(`${label}:`)}`, ...lines];
  });
  return [
    comment(`${format.name}, ${plural(bytes.length, 'byte')}, written by Bytescore.`),
    comment('Addresses are plain numbers. To add or remove a command, change the song and export it again.'),
    `#ifndef ${guard}`,
    `#define ${guard}`,
    '',
    '#include <stdint.h>',
    ...(format.livesInFlash ? IN_FLASH : []),
    '',
    `${FORMAT_MARK} ${format.id}`,
    `static const uint8_t ${name}[]${format.livesInFlash ? ' PROGMEM' : ''} = {`,
    ...body,
    '};',
    '',
    '#endif',
    '',
  ].join('\n');
}

/** The header to write in place of a sequence's bytes, if the file's name is a header's. */
export function headerIfNamed(format: Format, bytes: Uint8Array, fileName: string): string | undefined {
  return HEADER_EXTENSIONS.includes(extensionOf(fileName))
    ? cHeader(format, bytes, baseName(fileName))
    : undefined;
}
