import { FIRST_KIT_KEY, kitKeyFor } from './kit-keys';
import { addNoise, fading, type NoiseBurst, samplesIn, toPcm } from './signal';
import { CENTRE_PAN, lazyZone, STAND_IN_RATE, type Zone } from './zone';

/** A sine that dies away. A skin starts sharp, at `bend` times its pitch, and settles. */
interface Ring {
  readonly hz: number;
  readonly gain: number;
  readonly seconds: number;
  readonly bend?: number;
}

interface Drum {
  readonly parts: readonly (Ring | NoiseBurst)[];
  /** Its peak, as a share of full scale. */
  readonly level: number;
  readonly pan: number;
}

const SETTLING_SECONDS = 0.018;
/** Frequency ratios with no common pitch, as a plate has. */
const PLATE_MODES = [1, 1.171, 1.342, 1.593, 1.838, 2.117];

const ring = (hz: number, gain: number, seconds: number, bend?: number): Ring => ({
  hz,
  gain,
  seconds,
  bend,
});
const hiss = (hz: number, q: number, gain: number, seconds: number, delay?: number): NoiseBurst => ({
  hz,
  q,
  gain,
  seconds,
  delay,
});
const drum = (level: number, pan: number, ...parts: Drum['parts']): Drum => ({
  level,
  pan: CENTRE_PAN + pan,
  parts,
});

const kick = (hz: number): Drum =>
  drum(0.95, 0, ring(hz, 1, 0.3, 3.4), ring(hz * 2.3, 0.25, 0.08, 2), hiss(2500, 0.7, 0.22, 0.015));
const snare = (hz: number, wiresHz: number): Drum =>
  drum(0.9, 0, ring(hz, 0.9, 0.15, 1.5), ring(hz * 1.75, 0.4, 0.1), hiss(wiresHz, 0.55, 0.8, 0.26));
const tom = (hz: number, pan: number): Drum =>
  drum(0.7, pan, ring(hz, 1, 0.45, 1.6), ring(hz * 1.6, 0.3, 0.2, 1.4), hiss(1500, 0.6, 0.2, 0.04));
const handDrum = (hz: number, seconds: number, pan: number): Drum =>
  drum(0.55, pan, ring(hz, 1, seconds, 1.2), ring(hz * 2.2, 0.25, seconds / 2), hiss(2200, 0.8, 0.25, 0.015));
const timbale = (hz: number): Drum =>
  drum(0.55, -16, ring(hz, 1, 0.3, 1.1), ring(hz * 2.7, 0.6, 0.22), hiss(3500, 0.8, 0.5, 0.06));
const block = (hz: number, pan: number): Drum =>
  drum(0.48, pan, ring(hz, 1, 0.08), ring(hz * 2.6, 0.3, 0.03), hiss(hz * 2, 1, 0.3, 0.01));
const bell = (level: number, hz: number, ratio: number, seconds: number): Drum =>
  drum(
    level,
    14,
    ring(hz, 1, seconds),
    ring(hz * ratio, 0.7, seconds * 0.8),
    ring(hz * 3.37, 0.25, seconds / 3),
  );
const shaker = (hz: number, seconds: number, pan: number): Drum =>
  drum(0.28, pan, hiss(hz, 1.6, 0.4, 0.03), hiss(hz, 1.6, 1, seconds, 0.01));
const whistle = (hz: number, seconds: number): Drum =>
  drum(0.22, 18, ring(hz, 1, seconds), ring(hz + 32, 0.6, seconds), hiss(hz, 6, 0.3, seconds));

function cymbal(level: number, pan: number, hz: number, seconds: number, ping: number): Drum {
  const modes = PLATE_MODES.map((ratio) => ring(0.45 * hz * ratio, ping, seconds * 0.6));
  return drum(level, pan, hiss(hz, 1.5, 1, seconds), hiss(hz * 0.7, 1.2, 0.6, seconds / 5), ...modes);
}

/** Quick bursts, the last of which rings on: a clap, a scrape or a rattle. */
function rattle(level: number, hz: number, bursts: number, gap: number, tail: number): Drum {
  const parts = Array.from({ length: bursts }, (_, i) =>
    hiss(hz, 1.8, 1, i < bursts - 1 ? 2 * gap : tail, i * gap),
  );
  return drum(level, -8, ...parts);
}

/** General MIDI's kit from key 35, with the usual six more at the top. */
function buildKit(): Drum[] {
  return [
    kick(48),
    kick(56),
    drum(0.5, 0, ring(460, 1, 0.05), ring(1650, 0.7, 0.035), hiss(2800, 1, 0.6, 0.03)), // side stick
    snare(185, 3800),
    rattle(0.75, 1300, 4, 0.009, 0.2), // hand clap
    snare(220, 5000),
    tom(78, -24),
    cymbal(0.36, 16, 9500, 0.08, 0.1), // closed hi-hat
    tom(94, -16),
    cymbal(0.28, 16, 8200, 0.11, 0.12), // pedal hi-hat
    tom(112, -8),
    cymbal(0.34, 16, 9200, 0.45, 0.1), // open hi-hat
    tom(134, 4),
    tom(160, 14),
    cymbal(0.5, -18, 6600, 1.5, 0.06), // crash
    tom(190, 24),
    cymbal(0.28, 20, 8600, 1, 0.28), // ride
    cymbal(0.45, -24, 4200, 1, 0.16), // china
    cymbal(0.32, 20, 5400, 0.9, 0.9), // ride bell
    drum(0.36, -14, hiss(7600, 5, 1, 0.2), hiss(10_400, 5, 0.8, 0.16, 0.02), ring(5300, 0.2, 0.12)), // tambourine
    cymbal(0.4, 8, 7800, 0.65, 0.08), // splash
    bell(0.42, 560, 1.49, 0.25), // cowbell
    cymbal(0.5, 22, 5800, 1.6, 0.07), // second crash
    rattle(0.3, 2700, 10, 0.03, 0.25), // vibraslap
    cymbal(0.28, -20, 7700, 1.1, 0.25), // second ride
    handDrum(410, 0.12, 20), // bongos
    handDrum(305, 0.16, 20),
    handDrum(330, 0.07, -18), // congas
    handDrum(290, 0.26, -18),
    handDrum(205, 0.3, -22),
    timbale(390),
    timbale(275),
    bell(0.32, 900, 2.36, 0.25), // agogos
    bell(0.32, 670, 2.36, 0.3),
    shaker(7500, 0.11, -20), // cabasa
    shaker(9500, 0.06, 22), // maracas
    whistle(2350, 0.16),
    whistle(2100, 0.5),
    rattle(0.3, 3300, 5, 0.013, 0.03), // guiros
    rattle(0.3, 2900, 16, 0.018, 0.04),
    block(2400, 12), // claves
    block(930, 20), // wood blocks
    block(690, 20),
    drum(0.35, -14, ring(680, 1, 0.16, 0.55)), // cuicas
    drum(0.35, -14, ring(330, 1, 0.3, 1.9)),
    bell(0.2, 3900, 1.68, 0.12), // triangles
    bell(0.2, 3900, 1.68, 1),
    shaker(6200, 0.1, 18),
    rattle(0.28, 8400, 5, 0.025, 0.3), // sleigh bells
    cymbal(0.22, 24, 10_500, 1.1, 0.8), // bell tree
    rattle(0.45, 2100, 2, 0.014, 0.04), // castanets
    handDrum(92, 0.16, -10), // surdos
    tom(68, -10),
  ];
}

function addRing(into: Float32Array, { hz, gain, seconds, bend = 1 }: Ring): void {
  const length = samplesIn(seconds);
  const settling = Math.exp(-1 / (SETTLING_SECONDS * STAND_IN_RATE));
  const turnAt = (frequency: number): number => 2 * Math.sin((Math.PI * frequency) / STAND_IN_RATE);
  const settled = turnAt(hz);
  let excess = turnAt(hz * bend) - settled;
  // A coupled pair of integrators, which stays stable as its pitch moves and is far cheaper than Math.sin.
  let sin = 0;
  let cos = Math.cos((Math.PI * hz * bend) / STAND_IN_RATE);
  for (let i = 0; i < length; i++) {
    into[i] += gain * sin * fading(1 - i / length);
    sin += (settled + excess) * cos;
    cos -= (settled + excess) * sin;
    excess *= settling;
  }
}

function lengthOf(parts: Drum['parts']): number {
  return Math.max(
    ...parts.map((part) => samplesIn(part.seconds) + ('q' in part ? samplesIn(part.delay ?? 0) : 0)),
  );
}

function render({ parts, level }: Drum): Int16Array {
  const samples = new Float32Array(lengthOf(parts));
  for (const part of parts) {
    if ('q' in part) addNoise(samples, part);
    else addRing(samples, part);
  }
  return toPcm(samples, Infinity, level);
}

/** The samples carry their own decay, and a long release lets them ring out however short the note. */
const ONE_SHOT = { attack: 0, decay: 1, sustain: 1, release: 8 };

/** A zone for each key, of the kit or the light percussion. */
export function drumZones(id: string, keys: readonly number[]): Zone[] {
  const kit = buildKit();
  const rendered: (Int16Array | undefined)[] = [];
  return keys.map((key) => {
    const index = kitKeyFor(id, key) - FIRST_KIT_KEY;
    const traits = { ...ONE_SHOT, length: lengthOf(kit[index].parts), pan: kit[index].pan };
    return lazyZone(key, traits, () => (rendered[index] ??= render(kit[index])));
  });
}
