import { hasText, u32beAt, u8At } from '../base/bytes';
import { decodeText, looksLikeText } from '../base/decode-text';
import { InputError } from '../model/diagnostic';

/** The file is nothing that Bytescore reads, so another editor is the thing to offer. */
export class ForeignFileError extends InputError {
  override readonly name: string = 'ForeignFileError';
}

const SNIFFED_BYTES = 4096;
const MIDI_FILE = 'a Standard MIDI File';

const SIGNATURES: readonly (readonly [start: string, what: string])[] = [
  ['MThd', MIDI_FILE],
  ['qQES', "a PlayStation sequence in Heart Beat's own format"],
  ['PSF\x02', 'a PlayStation 2 rip (PSF2)'],
  ['PSF\x12', 'a Dreamcast rip (DSF)'],
  ['PSF\x21', 'a Nintendo 64 rip (USF)'],
  ['PSF\x22', 'a Game Boy Advance rip (GSF)'],
  ['PSF\x23', 'a Super Nintendo rip (SNSF)'],
  ['PSF\x41', 'a Capcom QSound rip (QSF)'],
  ['\x72\xB5\x4A\x86', 'a PC Screen Font'],
  ['RSEQ', 'a Wii sequence'],
  ['CSEQ', 'a Nintendo 3DS sequence'],
  ['FSEQ', 'a Wii U or Switch sequence'],
  ['IECSsreV', 'a PlayStation 2 sequence (SQ)'],
  ['\xED\xFE\0\0', 'a NorPix StreamPix video'],
  ['FFF\0', 'a FLIR thermal video'],
  ['\xFE\xDB', 'an Atari ST Cyber Paint animation'],
  ['\xFE\xDC', 'an Atari ST Cyber Paint animation'],
  ['M64\x1A', 'a movie of inputs for a Nintendo 64 emulator'],
  ['TOF1', 'an NI TestStand test sequence'],
  ['PK\x03\x04', 'a ZIP archive, which has to be unpacked first'],
  ['SBNK\xFF\xFE', 'a Nintendo DS instrument bank, which goes with a sequence'],
  ['SWAR\xFF\xFE', 'a Nintendo DS wave archive, which goes with a bank'],
  ['STRM\xFF\xFE', 'a Nintendo DS audio stream'],
  ['pBAV', 'a PlayStation instrument bank, which goes with a sequence'],
];

const TEXT_PATTERNS: readonly (readonly [pattern: RegExp, what: string])[] = [
  [/^# Pulseq sequence file/, 'a Pulseq MRI pulse sequence'],
  [/^#Siril sequence file/, 'a Siril list of astronomy images'],
  [/TestStand/i, 'an NI TestStand test sequence'],
  [/^(>|LOCUS\b)/, 'a DNA or protein sequence'],
  [
    /^[ \t]*\.(startseq|sequence)\b(?<!^\.format\b[^]*)/m,
    'the source text of a Nintendo 64 sequence, from a decompiled game',
  ],
  [/^[ \t]*(\.format|alloctrack|opentrack)\b/im, 'assembly text, which has to be assembled first'],
  [/^[ \t]*#[ \t]*(include|define|ifndef|pragma)\b/m, 'C source with no song array in it'],
];

const N64_TRACKS = 16;
const N64_HEADER_SIZE = 0x44;

/** Sixteen track offsets, the first of them just past the header, and a resolution. */
function isCompactMidi(bytes: Uint8Array): boolean {
  const offsets = Array.from({ length: N64_TRACKS }, (_, track) => u32beAt(bytes, 4 * track));
  const used = offsets.filter((offset) => offset !== 0);
  const resolution = u32beAt(bytes, 4 * N64_TRACKS);
  return (
    used.length > 0 &&
    used.every((offset) => offset >= N64_HEADER_SIZE && offset < bytes.length) &&
    resolution > 0 &&
    resolution <= 0xffff
  );
}

function isHadoopFile(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'SEQ') && u8At(bytes, 3) >= 1 && u8At(bytes, 3) <= 7;
}

const PETSCII_CONTROLS = [0x05, 0x0d, 0x11, 0x12, 0x13, 0x1c, 0x1d, 0x1e, 0x1f];
/** Reverse on, reverse off and clear screen. */
const PETSCII_SCREEN_CODES = [0x12, 0x92, 0x93];

function isPetscii(head: Uint8Array): boolean {
  return (
    head.includes(0x0d) &&
    PETSCII_SCREEN_CODES.some((code) => head.includes(code)) &&
    head.every((byte) => byte >= 0x20 || PETSCII_CONTROLS.includes(byte))
  );
}

function isRawDna(text: string): boolean {
  const letters = text.replace(/[\s\d]/g, '');
  return letters.length >= 8 && letters.replace(/[ACGTUN]/gi, '').length <= letters.length / 20;
}

function describeText(text: string): string {
  const known = TEXT_PATTERNS.find(([pattern]) => pattern.test(text));
  return known?.[1] ?? (isRawDna(text) ? 'a DNA sequence' : 'plain text');
}

/** What a file seems to be, as a noun phrase, if it looks like something that Bytescore does not read. */
export function describeForeign(bytes: Uint8Array): string | undefined {
  const signature = SIGNATURES.find(([start]) => hasText(bytes, 0, start));
  if (signature) return signature[1];
  if (isHadoopFile(bytes)) return 'a Hadoop SequenceFile';
  if (isCompactMidi(bytes)) return 'a Nintendo 64 compact MIDI sequence';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  if (isPetscii(head)) return 'Commodore 64 PETSCII text';
  return looksLikeText(head) ? describeText(decodeText(head)) : undefined;
}

/** The error for a file in which no song was found. */
export function foreignFileError(bytes: Uint8Array): ForeignFileError {
  if (bytes.length === 0) return new ForeignFileError('This file is empty.');
  const what = describeForeign(bytes);
  if (what === MIDI_FILE)
    return new ForeignFileError(`This is ${what}. Import it first, which makes a console's sequence of it.`);
  return new ForeignFileError(
    what === undefined
      ? 'This is not a sequence that Bytescore knows, and none was found inside it.'
      : `This seems to be ${what}. It is not a sequence that Bytescore can read.`,
  );
}
