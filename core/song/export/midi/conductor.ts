import { clamp } from '../../../base/numbers';
import { midiLevel } from '../../../kit/dsp/midi-units';
import type { MidiMapping } from '../../../model/format';
import type { Performance } from '../../../model/performance';
import type { TimedEvent } from './events';

const MOST_TICKS_PER_QUARTER = 0x7fff;
const LONGEST_QUARTER_MICROSECONDS = 0xffffff;
/** Where the format has no beat, a quarter note is the whole number of ticks nearest to 120 BPM. */
const DEFAULT_QUARTER_SECONDS = 0.5;
const CLOCKS_PER_WHOLE_NOTE = 96;

/** A MIDI tick is always one tick of the song. The quarter note is the song's, unless MIDI has no tempo so slow. */
export function ticksPerQuarterOf({ meter, tempos }: Performance): number {
  const wanted = meter.ticksPerQuarter || Math.round(DEFAULT_QUARTER_SECONDS / tempos[0].secondsPerTick);
  const slowest = tempos.reduce(
    (most, { secondsPerTick }) => Math.max(most, Number.isFinite(secondsPerTick) ? secondsPerTick : 0),
    0,
  );
  let ticks = clamp(wanted, 1, MOST_TICKS_PER_QUARTER);
  while (ticks > 1 && ticks * slowest * 1e6 > LONGEST_QUARTER_MICROSECONDS) ticks >>= 1;
  return ticks;
}

/** The time signature, the tempo map and the main volume. */
export function conductorEvents(
  performance: Performance,
  mapping: MidiMapping,
  ticksPerQuarter: number,
): TimedEvent[] {
  const { meter, tempos, controls } = performance;
  const events: TimedEvent[] = [];
  if (meter.ticksPerQuarter === ticksPerQuarter && meter.beatsPerBar >= 1 && meter.beatUnit >= 1) {
    const signature = {
      numerator: Math.min(0xff, meter.beatsPerBar),
      denominator: meter.beatUnit,
      thirtyseconds: 8,
    };
    const metronome = Math.ceil(CLOCKS_PER_WHOLE_NOTE / meter.beatUnit);
    events.push({ tick: 0, event: { type: 'timeSignature', deltaTime: 0, ...signature, metronome } });
  }
  for (const { tick, secondsPerTick } of tempos) {
    const microsecondsPerBeat = clamp(
      Math.round(secondsPerTick * ticksPerQuarter * 1e6),
      1,
      LONGEST_QUARTER_MICROSECONDS,
    );
    events.push({ tick, event: { type: 'setTempo', deltaTime: 0, microsecondsPerBeat } });
  }
  for (const { tick, controller, value } of controls) {
    if (controller !== 'mainVolume') continue;
    const masterVolume = [0x7f, 0x7f, 0x04, 0x01, 0, midiLevel(mapping, controller, value), 0xf7];
    events.push({ tick, event: { type: 'sysEx', deltaTime: 0, data: masterVolume } });
  }
  return events;
}
