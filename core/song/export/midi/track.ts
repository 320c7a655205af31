import { BANK_SELECT, CONTROL_NUMBERS, MIDI_MAX, midiPatch } from '../../../kit/dsp/midi-units';
import { TrackControls } from '../../../kit/dsp/track-controls';
import type { MidiMapping } from '../../../model/format';
import type { ControlChange, Performance } from '../../../model/performance';
import { lastTurn } from '../job/exported';
import { bendEvents } from './bends';
import { DRUM_CHANNEL } from './channels';
import { controlChange, type TimedEvent } from './events';
import { type MidiNote, midiNotes, type ReportLoss } from './notes';

/** `order` places it within its tick: a note's index among the performance's notes, and fractions for the rest. */
interface OrderedEvent extends TimedEvent {
  readonly order: number;
}

const FIRST = -2;
const BEFORE_NOTES = -1;
const LAST = Number.MAX_SAFE_INTEGER;
const RELEASE_VELOCITY = 64;

function noteEvents(notes: readonly MidiNote[], channel: number): OrderedEvent[] {
  return notes.flatMap(({ tick, endTick, key: noteNumber, velocity, order }): OrderedEvent[] => [
    { tick, order, event: { type: 'noteOn', deltaTime: 0, channel, noteNumber, velocity } },
    {
      tick: endTick,
      order: endTick > tick ? FIRST : order,
      event: { type: 'noteOff', deltaTime: 0, channel, noteNumber, velocity: RELEASE_VELOCITY },
    },
  ]);
}

function controlEvents(
  controls: readonly ControlChange[],
  mapping: MidiMapping,
  channel: number,
  endTick: number,
  hasPrograms: boolean,
): OrderedEvent[] {
  const state = new TrackControls(mapping);
  const events: OrderedEvent[] = [];
  const setsAtStart = controls.some(({ tick, controller }) => tick === 0 && controller === 'volume');
  if (!setsAtStart)
    events.push({ ...controlChange(0, channel, CONTROL_NUMBERS.volume, MIDI_MAX), order: FIRST });
  const usesBanks = controls.some(({ controller, value }) =>
    controller === 'bank' ? value > 0 : controller === 'program' && value > MIDI_MAX,
  );
  for (const { tick, controller, value, notesBefore = 0 } of controls) {
    if (controller === 'bend' || controller === 'bendRange' || controller === 'mainVolume') continue;
    const order = notesBefore - 0.5;
    state.set(controller, value);
    if (controller !== 'program' && controller !== 'bank') {
      events.push({ ...controlChange(tick, channel, CONTROL_NUMBERS[controller], state[controller]), order });
    } else if (hasPrograms) {
      // A bank select does nothing until a program change, so the two always go together.
      const { bank, program } = midiPatch(state.bank, state.program);
      if (usesBanks) events.push({ ...controlChange(tick, channel, BANK_SELECT, bank), order });
      events.push({
        tick,
        order,
        event: { type: 'programChange', deltaTime: 0, channel, programNumber: program },
      });
    }
  }
  if (state.damper > 0)
    events.push({ ...controlChange(endTick, channel, CONTROL_NUMBERS.damper, 0), order: LAST });
  return events;
}

/** The channel events of one track, in order. */
export function trackEvents(
  performance: Performance,
  track: number,
  channel: number,
  mapping: MidiMapping,
  lose: ReportLoss,
  keepsDrumPrograms = false,
): TimedEvent[] {
  const notes = midiNotes(performance, track, mapping, lose);
  const controls = performance.controls.filter((change) => change.track === track);
  const hasPrograms = keepsDrumPrograms || channel !== DRUM_CHANNEL;
  if (!hasPrograms && controls.some(({ controller }) => controller === 'program')) {
    lose('the programs of drum tracks (they play the standard kit)');
  }
  const loopStart = lastTurn(performance, performance.endTick)?.startTick;
  return [
    ...noteEvents(notes, channel),
    ...controlEvents(controls, mapping, channel, performance.endTick, hasPrograms),
    ...bendEvents(notes, controls, channel, loopStart, lose).map((event) => ({
      ...event,
      order: BEFORE_NOTES,
    })),
  ].sort((a, b) => a.tick - b.tick || a.order - b.order);
}
