import { kept } from '../../../base/cache';
import { clamp } from '../../../base/numbers';
import type { MadeBank, Recording, Tone, WantedProgram } from '../../../model/bank-maker';
import { InputError } from '../../../model/diagnostic';
import { nearestEnvelope } from './envelope';
import { KEY_COUNT, SBNK_SLOT, SPLIT_COUNT } from './sbnk';
import { MIXER_RATE, planWave, type WaveOrder } from './store-wave';
import { ADPCM, PCM16, WORD_SIZE } from './swar';
import { drumSet, keySplit, type StoredProgram, type StoredRegion, writeSbnk, writeSwar } from './write';

/** What is given up to save memory. */
interface Thrift {
  /** Hz. */
  readonly highestRate: number;
  /** Keys this many semitones apart play one sample. */
  readonly sharedKeys: number;
  /** A sample ends where the song's longest note has faded by this many dB. */
  readonly fadedDecibels: number;
}

const THRIFT_STEPS = 20;
/** From the best sound to the smallest, at about 4 kHz. */
const THRIFTS: readonly Thrift[] = [
  { highestRate: MIXER_RATE, sharedKeys: 0, fadedDecibels: Infinity },
  ...Array.from({ length: THRIFT_STEPS }, (_, step) => ({
    highestRate: MIXER_RATE * 0.895 ** step,
    sharedKeys: 1.5 * step,
    fadedDecibels: 50 - 1.5 * step,
  })),
];

/** Seconds. Notes last a little longer than written, since the driver works in frames. */
const LENGTH_MARGIN = 0.05;

interface Wave {
  order: WaveOrder;
  readonly number: number;
}

/** Gives neighbouring keys the sample of the one in their middle. */
function sharing({ tones, isDrumSet }: WantedProgram, semitones: number): readonly Tone[] {
  if (isDrumSet) return tones;
  const shared: Tone[] = [];
  while (shared.length < tones.length) {
    const group = tones.slice(shared.length).filter(({ key }) => key <= tones[shared.length].key + semitones);
    const middle = group[group.length >> 1];
    for (const { key, heldSeconds } of group)
      shared.push({ ...middle, key, heldSeconds, cents: middle.cents + 100 * (key - middle.key) });
  }
  return shared;
}

function secondsHeard({ envelope, heldSeconds }: Tone, decibels: number): number {
  const { attack, hold = 0, decay, sustain, release } = envelope;
  if (decibels === Infinity) return Infinity;
  const byDecay = sustain >= decibels ? attack + hold + decibels / decay : Infinity;
  return Math.min(byDecay, heldSeconds + decibels / release) + LENGTH_MARGIN;
}

/** The waves of a bank. A region has no volume or fine tuning, so a recording needs a wave for each of those. */
class Waves {
  readonly all: Wave[] = [];
  private readonly byRecording = new Map<Recording, Map<string, Wave>>();

  constructor(private readonly thrift: Thrift) {}

  regionFor(tone: Tone): StoredRegion {
    const { recording, key, gain, pan } = tone;
    const rootKey = clamp(key - Math.round(tone.cents / 100), 0, KEY_COUNT - 1);
    const cents = Math.round(tone.cents - 100 * (key - rootKey));
    const speed = 2 ** (tone.cents / 1200);
    const needed = secondsHeard(tone, this.thrift.fadedDecibels) * recording.rate * speed;
    const highestRate = this.thrift.highestRate / Math.max(1, 2 ** ((key - rootKey) / 12));
    const variants = kept(this.byRecording, recording, () => new Map<string, Wave>());
    const wave = kept(variants, `${cents} ${Math.round(20 * Math.log10(gain))}`, () => {
      const order = { recording, encoding: ADPCM, cents, gain, highestRate, needed };
      this.all.push({ order, number: this.all.length });
      return this.all[this.all.length - 1];
    });
    wave.order = {
      ...wave.order,
      highestRate: Math.max(highestRate, wave.order.highestRate),
      needed: Math.max(needed, wave.order.needed ?? 0),
    };
    return { wave: wave.number, slot: 0, rootKey, pan, ...nearestEnvelope(tone.envelope) };
  }
}

/** A melody's other keys take a neighbour's region. Past eight regions it needs a drum set, which plays it as well. */
function programOf(wanted: WantedProgram, waves: Waves, thrift: Thrift): StoredProgram {
  const keyed = sharing(wanted, thrift.sharedKeys).map((tone) => [tone.key, waves.regionFor(tone)] as const);
  const splits = keyed.filter(
    ([, region], at) => JSON.stringify(region) !== JSON.stringify(keyed.at(at + 1)?.[1]),
  );
  if (!wanted.isDrumSet && splits.length <= SPLIT_COUNT)
    return keySplit(
      splits.map(([key, region], at) => [at === splits.length - 1 ? KEY_COUNT - 1 : key, region]),
    );
  const [lowest, highest] = [keyed[0][0], keyed[keyed.length - 1][0]];
  const regionAt = (key: number): StoredRegion | undefined =>
    keyed.find(([played]) => (wanted.isDrumSet ? played === key : played >= key))?.[1];
  return drumSet(
    lowest,
    Array.from({ length: highest - lowest + 1 }, (_, at) => regionAt(lowest + at)),
  );
}

interface Plan {
  readonly sbnk: Uint8Array;
  readonly waves: readonly Wave[];
  readonly size: number;
}

function planBank(programs: readonly WantedProgram[], thrift: Thrift): Plan {
  const waves = new Waves(thrift);
  const stored: StoredProgram[] = [];
  for (const wanted of programs) stored[wanted.program] = programOf(wanted, waves, thrift);
  const sbnk = writeSbnk(stored);
  const tables = sbnk.length + writeSwar([]).length + WORD_SIZE * waves.all.length;
  return {
    sbnk,
    waves: waves.all,
    size: waves.all.reduce((sum, { order }) => sum + planWave(order).size, tables),
  };
}

/** Spends what is left on storing the shortest waves whole. In a short loop, ADPCM's error repeats as a tone. */
function spendOnEncoding(waves: readonly Wave[], spare: number): void {
  const offers = waves.map((wave) => {
    const order = { ...wave.order, encoding: PCM16 };
    return { wave, order, cost: planWave(order).size - planWave(wave.order).size };
  });
  for (const { wave, order, cost } of offers.sort((a, b) => a.cost - b.cost)) {
    if (cost > spare) return;
    spare -= cost;
    wave.order = order;
  }
}

function noticesOf(thrift: Thrift, budget: number): string[] {
  if (thrift === THRIFTS[0]) return [];
  const cut = `To fit in ${budget} bytes, samples end where this song stops hearing them`;
  if (thrift.sharedKeys === 0) return [`${cut}.`];
  const kilohertz = Math.round(thrift.highestRate / 1000);
  return [`${cut}, have rates of up to ${kilohertz} kHz, and are shared among neighbouring keys.`];
}

export function buildBank(name: string, programs: readonly WantedProgram[], budget: number): MadeBank {
  let smallest = Infinity;
  for (const thrift of THRIFTS) {
    const { sbnk, waves, size } = planBank(programs, thrift);
    smallest = Math.min(smallest, size);
    if (size > budget) continue;
    spendOnEncoding(waves, budget - size);
    const swar = writeSwar(waves.map(({ order }) => planWave(order).write()));
    const bank = [
      { name: `${name}.sbnk`, slot: SBNK_SLOT, bytes: sbnk },
      { name: `${name}.swar`, slot: 0, bytes: swar },
    ];
    return { bank, notices: noticesOf(thrift, budget) };
  }
  throw new InputError(
    `The song's instruments need at least ${smallest} bytes, and the budget is ${budget}. ` +
      'Raise the budget, leave out parts, or use a smaller SoundFont.',
  );
}
