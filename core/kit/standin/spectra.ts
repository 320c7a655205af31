import type { Spectrum } from './tone';

export const sine: Spectrum = (harmonic) => (harmonic === 1 ? 1 : 0);

/** The first harmonics, one by one. */
export function partials(...amplitudes: number[]): Spectrum {
  return (harmonic) => amplitudes[harmonic - 1] ?? 0;
}

/** Every harmonic, falling as 1 / n^slope. A slope of 1 is a sawtooth. */
export function saw(slope = 1): Spectrum {
  return (harmonic) => harmonic ** -slope;
}

/** Weakens the even harmonics, as a pipe that is closed at one end does. */
export function hollow(spectrum: Spectrum, evenGain = 0): Spectrum {
  return (harmonic, hz) => spectrum(harmonic, hz) * (harmonic % 2 === 0 ? evenGain : 1);
}

/** A pulse wave of this duty, or with a steeper slope a string plucked this far along. */
export function pulse(share: number, slope = 1): Spectrum {
  return (harmonic) => Math.sin(Math.PI * harmonic * share) / Math.sin(Math.PI * share) / harmonic ** slope;
}

/** Rolls the overtones off by 12 dB an octave above `cornerHz`. The fundamental stays, so high keys still sound. */
export function dark(cornerHz: number, spectrum: Spectrum): Spectrum {
  return (harmonic, hz) =>
    spectrum(harmonic, hz) / (harmonic === 1 ? 1 : Math.hypot(1, (hz / cornerHz) ** 2));
}

/** Adds the resonances of a body or a mouth, which stay where they are whatever the note. */
export function resonant(
  spectrum: Spectrum,
  ...peaks: [hz: number, width: number, gain: number][]
): Spectrum {
  return (harmonic, hz) =>
    spectrum(harmonic, hz) *
    peaks.reduce((sum, [centre, width, gain]) => sum + gain / (1 + ((hz - centre) / width) ** 2), 1);
}

/** Without the fundamental. */
export function overtones(spectrum: Spectrum): Spectrum {
  return (harmonic, hz) => (harmonic === 1 ? 0 : spectrum(harmonic, hz));
}
