import { decodeText } from '../../../base/decode-text';
import { baseName } from '../../../base/file-names';
import { checkTextSize } from '../../../kit/containers/size-limits';
import type { Container } from '../../../model/archive';
import { FIT } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import { looseSong } from '../../../model/song';
import type { AtmFormats } from './formats';

const ID = 'atm-tracker';
const NAME = 'Arduboy tracker save';
const OPENING_BYTES = 64;

function isSave(bytes: Uint8Array): boolean {
  if (bytes.length > LIMITS.textBytes) return false;
  if (!/^\s*\{\s*"/.test(decodeText(bytes.subarray(0, OPENING_BYTES)))) return false;
  const text = decodeText(bytes);
  return /"fx"\s*:/.test(text) && /"(channels|flags)"\s*:/.test(text);
}

/** The `.atm` files that authors have: the JSON of the web tracker, in either of its versions. */
export const trackerContainer = (formats: AtmFormats): Container => ({
  id: ID,
  name: NAME,
  detect: (bytes) => (isSave(bytes) ? FIT.magic : FIT.none),
  async open(file, _folder, fileName = 'Song') {
    checkTextSize(file.length);
    const [{ readSave }, { exportSave }] = await Promise.all([
      import('./tracker-save'),
      import('./tracker-export'),
    ]);
    const save = readSave(decodeText(file));
    const { bytes, warnings } = exportSave(save);
    const format = save.library === 'classic' ? formats.released : formats.atm2;
    return {
      format: ID,
      formatName: NAME,
      songs: [
        {
          id: '0',
          name: save.name || baseName(fileName),
          bankName: '',
          member: 'song',
          load: () => looseSong(format, bytes),
        },
      ],
      defaultSong: 0,
      diagnostics: warnings
        .slice(0, LIMITS.diagnostics)
        .map((message) => ({ severity: 'warning', offset: 0, size: 0, message })),
    };
  },
});
