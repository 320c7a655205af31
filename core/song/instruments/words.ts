import { decimal, plural, signed } from '../../base/numbers';
import { noteName, showSeconds } from '../../kit/listing/music-terms';
import type { Envelope, Patch, Program, Sample, Zone } from '../../model/instruments';

const HIGHEST_KEY = 127;
/** The fall by which a time is given, as reverberation times are. */
const TIMED_FALL_DB = 60;

/** "73", or with its bank "2:73". */
export function patchLabel({ bank, program }: Patch): string {
  return bank === 0 ? String(program) : `${bank}:${program}`;
}

export function programTitle(patch: Patch): string {
  return `Program ${patchLabel(patch)}`;
}

export function keysText(
  { lowestKey, highestKey }: Pick<Zone, 'lowestKey' | 'highestKey'>,
  keyOffset: number,
): string {
  if (lowestKey === 0 && highestKey >= HIGHEST_KEY) return 'all keys';
  const [low, high] = [lowestKey, highestKey].map((key) => noteName(key + keyOffset));
  return low === high ? low : `${low} to ${high}`;
}

export function secondsText(seconds: number): string {
  return showSeconds(seconds, 1);
}

export function sizeText(bytes: number): string {
  return bytes < 1024 ? plural(bytes, 'byte') : `${decimal(bytes / 1024, 1)} KB`;
}

export function rootText({ rootKey, tuning }: Zone, keyOffset: number): string {
  return noteName(rootKey + keyOffset) + (Math.round(tuning) === 0 ? '' : `, ${signed(tuning, 0)} cents`);
}

export function loopText({ loopStart, length }: Sample): string {
  return loopStart === undefined ? 'one-shot' : `loops ${loopStart} to ${length}`;
}

/** Each stage by its name, with the time that it takes. A release is timed over 60 dB. */
export function envelopeTexts({
  attack,
  decay,
  sustain,
  fade = 0,
  release,
  releaseTime = TIMED_FALL_DB / release,
}: Envelope): [stage: string, text: string][] {
  const timeOf = (seconds: number): string => (seconds === Infinity ? 'endless' : secondsText(seconds));
  const level = sustain === Infinity ? 'silent' : `${decimal(-sustain, 1)} dB`;
  return [
    ['attack', timeOf(attack)],
    ['decay', sustain === 0 ? 'none' : timeOf(Math.min(sustain, TIMED_FALL_DB) / decay)],
    ['sustain', fade > 0 ? `${level}, fading ${decimal(fade, 1)} dB/s` : level],
    ['release', timeOf(releaseTime)],
  ];
}

function soundOf({ sample }: Zone): string {
  if (!sample) return 'missing sample';
  if (sample.source === 'generated') return sample.name;
  return `${sample.loopStart === undefined ? 'one-shot' : 'looped sample'}, ${secondsText(sample.length / sample.rate)}`;
}

/** What a program is, in a few words: "drum set, 24 keys, C2 to B3", "square, 25%". */
export function programSummary({ name, isDrumSet, zones }: Program, keyOffset: number): string {
  const keys = new Set<number>();
  let covered = 0;
  for (const { lowestKey, highestKey } of zones) {
    for (let key = lowestKey; key <= highestKey; key++, covered++) keys.add(key);
  }
  const range = keysText({ lowestKey: Math.min(...keys), highestKey: Math.max(...keys) }, keyOffset);
  const isKit = isDrumSet ?? (zones.length > 2 && zones.every((zone) => zone.lowestKey === zone.highestKey));
  const kind = isKit
    ? `drum set, ${plural(keys.size, 'key')}`
    : zones.length === 1
      ? soundOf(zones[0])
      : `${covered > keys.size ? 'layered' : 'key split'}, ${plural(zones.length, 'zone')}`;
  return [name, kind, range === 'all keys' ? undefined : range].filter(Boolean).join(', ');
}

export function tracksText(tracks: readonly number[]): string {
  return `${tracks.length === 1 ? 'track' : 'tracks'} ${tracks.join(', ')}`;
}
