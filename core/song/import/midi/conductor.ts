import { bigEndianAt } from '../../../base/bytes';
import type { Change, Score, Tempo } from '../../../model/score';
import type { MidiLayout } from './chunks';
import { META, type MidiEvent } from './track';

/** 120 BPM, which is also the beat that music in SMPTE time is given. */
const DEFAULT_QUARTER_SECONDS = 0.5;
const FINEST_BEAT_POWER = 6;

export function timingOf(
  division: MidiLayout['division'],
  events: readonly MidiEvent[],
): Pick<Score, 'ticksPerQuarter' | 'tempos' | 'beatsPerBar' | 'beatUnit'> {
  const hasBeat = 'ticksPerQuarter' in division;
  const ticksPerQuarter = hasBeat
    ? division.ticksPerQuarter
    : division.ticksPerSecond * DEFAULT_QUARTER_SECONDS;
  const tempos: Tempo[] = [{ tick: 0, secondsPerTick: DEFAULT_QUARTER_SECONDS / ticksPerQuarter }];
  let meter: Uint8Array | undefined;
  for (const event of events) {
    if (event.type !== 'meta') continue;
    const { tick, kind, data } = event;
    if (kind === META.meter && data[0] > 0 && data[1] <= FINEST_BEAT_POWER) meter ??= data;
    const microseconds = kind === META.tempo && hasBeat && data.length >= 3 ? bigEndianAt(data, 0, 3) : 0;
    if (microseconds === 0) continue;
    if (tempos[tempos.length - 1].tick === tick) tempos.pop();
    tempos.push({ tick, secondsPerTick: microseconds / 1e6 / ticksPerQuarter });
  }
  return { ticksPerQuarter, tempos, beatsPerBar: meter?.[0] ?? 4, beatUnit: 2 ** (meter?.[1] ?? 2) };
}

/** Bytes after F0. Undefined stands for any, as for the device's number. */
type Pattern = readonly (number | undefined)[];

const MASTER_VOLUME: Pattern = [0x7f, undefined, 0x04, 0x01];
const GS_DRUM_PART: Pattern = [0x41, undefined, 0x42, 0x12, 0x40, undefined, 0x15];
/** Those of General MIDI, GS and XG, which ask for nothing that a song does not start with. */
const RESETS: readonly Pattern[] = [
  [0x7e, undefined, 0x09],
  [0x41, undefined, 0x42, 0x12, 0x40, 0x00, 0x7f],
  [0x43, undefined, 0x4c, 0x00, 0x00, 0x7e],
];

const matches = (data: Uint8Array, pattern: Pattern): boolean =>
  data.length > pattern.length && pattern.every((byte, at) => byte === undefined || data[at] === byte);

export type SysExMeaning =
  | { readonly does: 'change'; readonly change: Change }
  | { readonly does: 'drums'; readonly channel: number; readonly isOn: boolean }
  | { readonly does: 'nothing' | 'unknown' };

export function sysExMeaning(tick: number, data: Uint8Array): SysExMeaning {
  if (matches(data, MASTER_VOLUME) && data.length > 5)
    return { does: 'change', change: { tick, control: 'mainVolume', value: data[5] & 0x7f } };
  if (matches(data, GS_DRUM_PART) && data[5] >> 4 === 1) {
    // GS numbers its parts 10, 1-9, 11-16.
    const part = data[5] & 15;
    return { does: 'drums', channel: part === 0 ? 9 : part <= 9 ? part - 1 : part, isOn: data[7] > 0 };
  }
  return { does: RESETS.some((reset) => matches(data, reset)) ? 'nothing' : 'unknown' };
}
