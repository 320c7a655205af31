import { hasText } from '../base/bytes';
import { looksLikeText } from '../base/decode-text';
import { extensionOf } from '../base/file-names';
import { InputError } from '../model/diagnostic';
import { FIT, type Fit } from '../model/format';
import { isSoundFont } from '../song/soundfont/detect';
import { detect } from './detect';
import { describeForeign } from './foreign';
import { isAssemblyName } from './open-text';
import { familyOf, FORMATS } from './registry';

/** This much of a file's start tells its kind. It covers any sequence. */
export const KIND_BYTES = 4 << 20;
const SNIFFED_BYTES = 4096;

interface Kind {
  readonly id: string;
  readonly name: string;
}

/** Music that opens only together with something else, by how it starts. */
const SIGNATURES: readonly (readonly [start: string, name: string])[] = [
  ['MThd', 'Standard MIDI File'],
  ['SBNK', 'Nintendo DS bank'],
  ['SWAR', 'Nintendo DS wave archive'],
  ['pBAV', 'PlayStation bank'],
];

/** Extensions that say nothing about a file. */
const VAGUE = ['', 'bin', 'dat', 'raw'];

const named = (name: string): Kind => ({ id: name, name });

function kindOf(fileName: string, bytes: Uint8Array, leastFit: Fit): Kind | undefined {
  if (isSoundFont(bytes)) return named('SoundFont');
  const signature = SIGNATURES.find(([start]) => hasText(bytes, 0, start));
  if (signature) return named(signature[1]);
  if (isAssemblyName(fileName) && looksLikeText(bytes.subarray(0, SNIFFED_BYTES)))
    return named('assembly text');
  const detected = detect(bytes);
  if (!detected || detected.fit < leastFit) return undefined;
  const { kind } = detected;
  // Variants of one format share their extension, and may replace one another.
  return { id: 'open' in kind ? kind.id : `${familyOf(kind.id)} ${kind.dialect.extension}`, name: kind.name };
}

/** Some banks and sequences have no signature, and damaged ones may have lost it. */
function isMusicByName(fileName: string): boolean {
  const extension = extensionOf(fileName);
  return (
    !VAGUE.includes(extension) &&
    FORMATS.some(
      ({ dialect, banks }) => dialect.extension === `.${extension}` || banks?.extensions.includes(extension),
    )
  );
}

/** Throws InputError if writing `fresh` would replace a sequence, bank or archive with a file of another kind. */
export function checkReplacement(fileName: string, old: Uint8Array, fresh: Uint8Array): void {
  if (old.length === 0) return;
  const kind = kindOf(fileName, old, FIT.sound);
  const isKept = kind
    ? kindOf(fileName, fresh, FIT.damaged)?.id !== kind.id
    : isMusicByName(fileName) &&
      describeForeign(old) === undefined &&
      (describeForeign(fresh) !== undefined || hasText(fresh, 0, 'RIFF'));
  if (!isKept) return;
  throw new InputError(
    `This file holds music (${kind?.name ?? `.${extensionOf(fileName)}`}), so it is not replaced by a file of another kind. Choose another name.`,
  );
}
