import { kept, once } from '../../../base/cache';
import { hexOffset } from '../../../base/numbers';
import { MIDI_MAX } from '../../../kit/dsp/midi-units';
import { noteOn } from '../../../kit/instruments/note';
import type { Instruments, Patch, Program, Sample, Zone } from '../../../model/instruments';
import type { BankFile } from '../../../model/song';
import { A_LAW } from '../bank/a-law';
import { instrumentSetIn, RECORDED_RATE, type RomZone, rootOf, type Wave } from '../bank/zones';
import { BANK, builtInName, generalMidiSound, isBuiltInKit } from '../layout/programs';
import { LOUDEST } from '../layout/volume';
import { LeapsterSynth } from '.';

/** Over the time of a release, an even fall by this many dB comes nearest to its level. */
const RELEASE_DECIBELS = 20;
const CENTRE = 64;

function sampleOf({ offset, bytes, loopStart, storedSize }: Wave, slot: number): Sample {
  return {
    name: `${slot === BANK.builtIn ? 'BIOS' : 'cart'} ${hexOffset(offset)}`,
    source: 'recorded',
    rate: RECORDED_RATE,
    length: bytes.length,
    loopStart,
    encoding: 'A-law',
    size: storedSize,
    pcm: once(() => Int16Array.from(bytes, (byte) => A_LAW[byte])),
  };
}

function zoneOf(zone: RomZone, sample: Sample | undefined): Zone {
  const root = sample ? rootOf(zone) : zone.lowestKey;
  return {
    lowestKey: zone.lowestKey,
    highestKey: zone.highestKey,
    sample,
    rootKey: Math.round(root),
    tuning: 100 * (Math.round(root) - root),
    envelope: {
      attack: 0,
      decay: 0,
      sustain: 0,
      release: RELEASE_DECIBELS / zone.release,
      releaseTime: zone.release,
    },
    pan: CENTRE,
    gains: [LOUDEST, LOUDEST],
    unexpressed: ['a linear release that the next note cuts off'],
  };
}

/** The patch that a General MIDI export picks for a built-in program, if that is another. */
function aliasOf(patch: Patch): Patch | undefined {
  const { bank = 0, program } = generalMidiSound(patch, 0, true);
  return typeof program === 'number' && program !== patch.program ? { bank, program } : undefined;
}

function programsIn({ slot, bytes }: BankFile): Program[] {
  const samples = new Map<Wave, Sample>();
  const sampleFor = ({ wave }: RomZone): Sample | undefined =>
    wave && kept(samples, wave, () => sampleOf(wave, slot));
  return instrumentSetIn(bytes).programs.flatMap((stored, program) => {
    const patch = { bank: slot, program };
    const zones = stored.map((zone) => zoneOf(zone, sampleFor(zone)));
    if (zones.length === 0 || (slot === BANK.builtIn && program > MIDI_MAX)) return [];
    if (slot !== BANK.builtIn) return { ...patch, zones };
    const isDrumSet = isBuiltInKit(program) && zones.length > 1;
    return { ...patch, zones, name: builtInName(program), isDrumSet, alias: aliasOf(patch) };
  });
}

export function instrumentsOf(roms: readonly BankFile[]): Instruments {
  return {
    programs: roms.toSorted((a, b) => a.slot - b.slot).flatMap(programsIn),
    diagnostics: roms.flatMap(({ name, bytes }) =>
      instrumentSetIn(bytes).faults.map((fault) => ({ ...fault, message: `${name} ${fault.message}` })),
    ),
    play({ bank, program }, key, volume) {
      const synth = new LeapsterSynth(roms);
      synth.control(0, 'bank', bank);
      synth.control(0, 'program', program);
      const note = synth.noteOn(0, key, volume);
      return noteOn(synth, () => synth.noteOff(note));
    },
  };
}
