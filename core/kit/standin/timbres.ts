import type { NoiseBurst } from './signal';
import { dark, hollow, overtones, partials, pulse, resonant, saw, sine } from './spectra';
import type { Layer, Spectrum, Timbre } from './tone';
import type { Envelope } from './zone';

// Games number their programs as they please, so any of these may be handed any part. All therefore speak
// quickly, have a clear pitch and let go soon.

const struck = (decay: number, release: number): Envelope => ({ attack: 0, decay, sustain: 0, release });
const held = (attack: number, release: number, sustain = 0.8): Envelope => ({
  attack,
  decay: 12,
  sustain,
  release,
});

const knock = (hz: number, gain: number): NoiseBurst => ({ hz, q: 0.9, gain, seconds: 0.03 });
const breath = (hz: number, gain: number, seconds = 0.12): NoiseBurst => ({ hz, q: 1.5, gain, seconds });

const steady = (spectrum: Spectrum, gain = 1): Layer => ({ spectrum, gain });
const fade = (fades: number, gain: number, spectrum: Spectrum): Layer => ({ spectrum, gain, fades });
const swell = (swells: number, gain: number, spectrum: Spectrum): Layer => ({ spectrum, gain, swells });
/** A lone partial of a bar, bell or skin. */
const mode = (ratio: number, gain: number, fades?: number): Layer => ({ spectrum: sine, ratio, gain, fades });

function ensemble(spectrum: Spectrum, spread: number): Layer[] {
  return [steady(spectrum), { spectrum, gain: spread, drift: 1 }, { spectrum, gain: spread, drift: -1 }];
}

/** A string whose overtones die before its fundamental does. */
function plucked(place: number, bodyHz: number, brightHz: number, seconds: number): Layer[] {
  return [
    steady(dark(bodyHz, pulse(place, 1.9))),
    fade(seconds, 0.9, overtones(dark(brightHz, pulse(place, 1.4)))),
  ];
}

const chip = (spectrum: Spectrum): Timbre => ({
  layers: [steady(dark(7000, spectrum))],
  envelope: held(0, 0.08, 0.85),
});

export const TIMBRES = {
  piano: {
    layers: [
      steady(dark(1300, pulse(0.12, 2.1)), 0.7),
      fade(0.7, 0.6, dark(2200, pulse(0.12, 1.7))),
      { ...fade(0.3, 0.35, overtones(dark(3600, pulse(0.12, 1.5)))), ratio: 1.002 },
    ],
    noise: knock(900, 0.25),
    envelope: struck(7, 0.35),
  },
  electricPiano: {
    layers: [
      steady(partials(1, 0.2, 0.05)),
      fade(0.6, 0.6, partials(0.3, 0.8, 0.45, 0.2, 0.1)),
      mode(14, 0.1, 0.12),
    ],
    envelope: struck(7, 0.3),
  },
  harpsichord: {
    layers: plucked(0.09, 5000, 7000, 0.4),
    noise: knock(3500, 0.3),
    envelope: struck(4.5, 0.2),
  },
  celesta: {
    layers: [
      steady(partials(1, 0.06, 0, 0.1)),
      mode(2, 0.3, 0.5),
      mode(5.4, 0.25, 0.25),
      mode(8.9, 0.12, 0.1),
    ],
    envelope: struck(4.5, 0.9),
  },
  vibraphone: {
    layers: [
      steady(sine),
      { spectrum: sine, gain: 0.12, drift: 1 },
      mode(4, 0.45, 0.6),
      mode(10, 0.12, 0.12),
    ],
    envelope: struck(6, 0.6),
  },
  marimba: {
    layers: [steady(sine), mode(4, 0.6, 0.14), mode(9.9, 0.2, 0.05)],
    noise: knock(1200, 0.2),
    envelope: struck(1.8, 0.5),
  },
  bell: {
    layers: [steady(partials(1, 0.55, 0.3)), mode(4.2, 0.25), mode(5.43, 0.35, 0.7), mode(6.8, 0.25, 0.35)],
    envelope: struck(6, 1.2),
  },
  organ: {
    layers: [
      ...ensemble(dark(4500, partials(1, 0.75, 0.5, 0.35, 0, 0.18, 0, 0.15)), 0.14),
      mode(3, 0.5, 0.2),
    ],
    envelope: held(0.004, 0.12, 0.9),
  },
  accordion: {
    layers: ensemble(dark(3200, resonant(pulse(0.3), [1400, 600, 0.8])), 0.25),
    envelope: held(0.02, 0.14),
  },
  nylonGuitar: { layers: plucked(0.2, 1000, 2000, 0.45), noise: knock(400, 0.2), envelope: struck(4.5, 0.3) },
  steelGuitar: {
    layers: plucked(0.14, 2200, 4800, 0.55),
    noise: knock(2800, 0.2),
    envelope: struck(5.5, 0.25),
  },
  overdrive: {
    layers: ensemble(dark(3000, resonant(hollow(saw(0.85), 0.6), [800, 400, 0.7], [2300, 500, 1.6])), 0.15),
    noise: knock(2000, 0.5),
    envelope: held(0, 0.14, 0.6),
  },
  bass: {
    layers: [
      steady(dark(700, partials(1, 0.6, 0.3, 0.15, 0.08, 0.04))),
      fade(0.3, 0.7, overtones(dark(1100, saw()))),
    ],
    noise: knock(700, 0.12),
    envelope: { attack: 0, decay: 8, sustain: 0.25, release: 0.12 },
  },
  synthBass: {
    layers: [
      steady(dark(550, saw())),
      fade(0.22, 0.9, overtones(dark(2200, resonant(saw(), [1100, 400, 1.5])))),
    ],
    envelope: { attack: 0, decay: 6, sustain: 0.55, release: 0.1 },
  },
  violin: {
    layers: ensemble(dark(3400, resonant(saw(1.15), [480, 150, 0.7], [2600, 700, 1.3])), 0.13),
    noise: breath(3000, 0.08),
    envelope: held(0.03, 0.25, 0.9),
  },
  pizzicato: { layers: plucked(0.27, 800, 1700, 0.16), noise: knock(350, 0.3), envelope: struck(1.4, 0.45) },
  harp: { layers: plucked(0.4, 1100, 2400, 0.3), envelope: struck(4.5, 1) },
  timpani: {
    layers: [steady(partials(1, 0.3)), mode(1.5, 0.6, 0.7), mode(2.44, 0.35, 0.4), mode(0.62, 0.6, 0.15)],
    noise: { hz: 220, q: 0.7, gain: 0.9, seconds: 0.1 },
    envelope: struck(2.4, 1.2),
  },
  strings: { layers: ensemble(dark(3000, saw(1.1)), 0.5), envelope: held(0.045, 0.45, 0.9) },
  choir: {
    layers: ensemble(dark(3000, resonant(saw(1.8), [680, 130, 4], [1100, 160, 4], [2800, 300, 4])), 0.38),
    envelope: held(0.05, 0.45, 0.9),
  },
  trumpet: {
    layers: [
      steady(dark(900, saw()), 0.6),
      swell(0.07, 0.7, dark(2700, resonant(saw(0.9), [1250, 600, 2.2]))),
    ],
    envelope: held(0.01, 0.16),
  },
  horn: {
    layers: [
      steady(partials(1, 0.3)),
      swell(0.08, 0.9, overtones(dark(950, resonant(saw(), [480, 250, 1.2])))),
    ],
    envelope: held(0.02, 0.25, 0.85),
  },
  brass: {
    layers: [
      ...ensemble(dark(2100, resonant(saw(), [900, 500, 1.2])), 0.3),
      fade(0.2, 0.6, overtones(dark(4500, saw(0.8)))),
    ],
    envelope: held(0.018, 0.2, 0.75),
  },
  saxophone: {
    layers: [
      steady(sine, 0.5),
      swell(0.04, 1, dark(2800, resonant(pulse(0.22, 1.3), [650, 250, 1.2], [1900, 400, 1.5]))),
    ],
    noise: breath(2200, 0.15),
    envelope: held(0.012, 0.15),
  },
  oboe: {
    layers: [steady(dark(3000, resonant(saw(1.4), [1150, 280, 5], [2900, 450, 2.5])))],
    envelope: held(0.015, 0.14, 0.9),
  },
  clarinet: {
    layers: [steady(sine), swell(0.05, 1, overtones(dark(2300, hollow(saw(0.9), 0.07))))],
    noise: breath(1600, 0.04),
    envelope: held(0.018, 0.15, 0.9),
  },
  flute: {
    layers: [steady(sine), swell(0.09, 1, dark(3500, partials(0, 0.32, 0.14, 0.04, 0.02)))],
    noise: breath(2400, 0.12),
    envelope: held(0.02, 0.2, 0.9),
  },
  ocarina: {
    layers: [steady(partials(1, 0.03, 0.08))],
    noise: breath(1500, 0.2, 0.08),
    envelope: held(0.012, 0.18, 0.9),
  },
  lead: { layers: ensemble(dark(4500, hollow(saw(), 0.55)), 0.22), envelope: held(0.003, 0.15) },
  pad: { layers: ensemble(dark(1100, saw(1.25)), 0.45), envelope: held(0.07, 0.7, 0.9) },
  crystal: {
    layers: [...ensemble(partials(1, 0.35, 0, 0.16, 0, 0.05), 0.3), mode(7, 0.35, 0.4)],
    envelope: { attack: 0, decay: 6, sustain: 0.35, release: 0.8 },
  },
  koto: {
    layers: [
      steady(dark(1800, hollow(saw(1.3), 0.5)), 0.7),
      fade(0.25, 1, dark(4500, resonant(pulse(0.15, 1.6), [1700, 500, 1.5]))),
    ],
    noise: knock(2200, 0.4),
    envelope: struck(3, 0.5),
  },
  steelDrum: {
    layers: [
      steady(sine),
      swell(0.04, 0.6, partials(0, 1, 0.3)),
      mode(4.02, 0.3, 0.3),
      mode(5.1, 0.15, 0.12),
    ],
    noise: knock(800, 0.3),
    envelope: struck(2.4, 0.6),
  },
  air: {
    layers: ensemble(dark(2000, hollow(saw(1.7), 0.3)), 0.3),
    noise: breath(3200, 0.45, 0.3),
    envelope: held(0.008, 0.35, 0.5),
  },
  square: chip(pulse(1 / 2)),
  quarterPulse: chip(pulse(1 / 4)),
  eighthPulse: chip(pulse(1 / 8)),
  triangle: chip(pulse(1 / 2, 2)),
  sawtooth: chip(saw()),
  sine: chip(sine),
} satisfies Record<string, Timbre>;
