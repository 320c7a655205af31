import type { Controller } from '../../model/engine';
import type { MidiMapping } from '../../model/format';
import { gainOf, MIDI_MAX, midiLevel } from './midi-units';

/** A track's controllers in MIDI's units, but for `bend` and `bendRange`, which stay in semitones. */
export class TrackControls implements Record<Controller, number> {
  /** Consoles start at full volume, where General MIDI starts at 100. */
  volume = MIDI_MAX;
  expression = MIDI_MAX;
  mainVolume = MIDI_MAX;
  pan = 64;
  bend = 0;
  bendRange = 2;
  modulation = 0;
  program = 0;
  bank = 0;
  damper = 0;
  /** Of volume and expression together. */
  gain = 1;

  constructor(private readonly mapping: MidiMapping) {}

  set(controller: Controller, value: number): void {
    switch (controller) {
      case 'bend':
      case 'bendRange':
        this[controller] = value;
        break;
      case 'program':
      case 'bank':
        this[controller] = Math.max(0, Math.round(this.mapping.scale?.(controller, value) ?? value));
        break;
      default:
        this[controller] = midiLevel(this.mapping, controller, value);
        this.gain = gainOf(this.volume) * gainOf(this.expression);
    }
  }
}
