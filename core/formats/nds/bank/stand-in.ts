import { clamp } from '../../../base/numbers';
import { DRUMS, standInIdFor } from '../../../kit/standin/catalogue';
import { standInInstrument } from '../../../kit/standin/instruments';
import type { Zone } from '../../../kit/standin/zone';
import type { Steering } from '../../../model/song';
import { attackRateFor, ENVELOPE_60_DB, FLOOR } from '../layout/driver-tables';
import { FRAMES_PER_SECOND, SAMPLE_RATE } from '../layout/timing';
import type { Instruments, Region } from './instruments';
import { CYCLES_PER_SAMPLE, ONE_SHOT, PCM_FIRST_STEP } from './wave';

/** Where DS banks most often keep their drum set. */
const DRUM_PROGRAM = 127;
/** Added to every voice's level, in tenths of a decibel, so that busy songs do not clip. */
export const STAND_IN_LEVEL = -40;

function fallRateFor(secondsFor60Decibels: number): number {
  return clamp(Math.round(ENVELOPE_60_DB / (secondsFor60Decibels * FRAMES_PER_SECOND)), 1, 0xffff);
}

function regionOf(zone: Zone): Region {
  return {
    wave: {
      kind: 'sample',
      timer: Math.round((CYCLES_PER_SAMPLE * SAMPLE_RATE) / zone.sampleRate),
      length: zone.length,
      loopStart: zone.loopStart ?? ONE_SHOT,
      firstStep: PCM_FIRST_STEP,
      samples: () => zone.pcm,
    },
    rootKey: zone.rootKey,
    attackRate: attackRateFor(zone.attack * FRAMES_PER_SECOND),
    decayRate: fallRateFor(zone.decay),
    sustainLevel: Math.max(FLOOR, Math.round(200 * Math.log10(zone.sustain))),
    releaseRate: fallRateFor(zone.release),
    ignoresLength: false,
    pan: zone.pan,
  };
}

/** The generated sounds as a DS bank. Programs are read as General MIDI, unless a track has a sound chosen for it. */
export class StandInBank implements Instruments {
  private readonly regions = new Map<Zone, Region>();

  constructor(private readonly chosen: Partial<Steering['standIns']>) {}

  regionFor(program: number, key: number, track: number): Region {
    const id = this.chosen[track] ?? (program === DRUM_PROGRAM ? DRUMS : standInIdFor(program));
    const zone = standInInstrument(id).zones[key];
    let region = this.regions.get(zone);
    if (!region) this.regions.set(zone, (region = regionOf(zone)));
    return region;
  }
}
