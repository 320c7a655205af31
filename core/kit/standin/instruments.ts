import { isUnpitched, pitchedSound } from './catalogue';
import { drumZones } from './drums';
import { toneZone } from './tone';
import type { Instrument } from './zone';

const instruments = new Map<string, Instrument>();

/**
 * A stand-in sound, with a zone for every key. Each zone's `pcm` is generated when it is first read, so take only
 * the zone that a note needs: `zones[key]`. An unknown id gives the piano.
 */
export function standInInstrument(id: string): Instrument {
  let instrument = instruments.get(id);
  if (!instrument) {
    const keys = Array.from({ length: 128 }, (_, key) => key);
    const { timbre } = pitchedSound(id);
    instrument = { zones: isUnpitched(id) ? drumZones(id, keys) : keys.map((key) => toneZone(timbre, key)) };
    instruments.set(id, instrument);
  }
  return instrument;
}
