import { hexBytes } from '../../../../../core/base/numbers';
import { assembleText } from '../../../../support/assembly';
import { looseSong } from '../../../../support/songs';

export const bytesOf = (hex) => Uint8Array.from(hex.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));

/** A SEQ with 48 ticks a quarter note at 120 BPM, so 96 ticks are a second. */
export const seqOf = (events) => bytesOf(`70514553 00000001 0030 07A120 0402 ${events}`);

export const eventsOf = (seq) => hexBytes(seq.subarray(15));

/** Lines may be separated by "|". */
export const assembled = (text) => assembleText(text.replaceAll('|', '\n'), { format: 'psx' });

export const songOf = (text, more = {}) => ({
  ...looseSong('psx', assembled(`.resolution 48|${text}`)),
  ...more,
});
