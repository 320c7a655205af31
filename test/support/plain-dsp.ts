import { BURST_SAMPLES, burstOf } from './effects';

const wrapped = (value, bits) => (value << (32 - bits)) >> (32 - bits);
const clamped = (value) => Math.max(-(2 ** 23), Math.min(2 ** 23 - 1, value));

function packed(value) {
  const exponent = Math.min(12, Math.clz32(value < 0 ? ~value : value) - 9);
  return (value < 0 ? 0x8000 : 0) | (exponent << 11) | ((value >> (11 - Math.min(exponent, 11))) & 2047);
}

function unpacked(word) {
  const exponent = (word >> 11) & 15;
  const top = word & 0x8000 ? (exponent < 12 ? -4096 : -2048) : exponent < 12 ? 2048 : 0;
  return ((top + (word & 2047)) * 2048) >> Math.min(exponent, 11);
}

/** As `dspOutput`, but by looking at every field of every step for every sample. */
export function plainDspOutput({ steps, ringWords }, bits, samples) {
  const ring = new Uint16Array(65536).fill(0x6000).fill(0, ringWords, ringWords + 32);
  const [temps, fetched, sends, outputs] = [128, 32, 16, 16].map((count) => new Int32Array(count));
  const [nextInput, words] = [burstOf(bits), new Int16Array(16 * samples)];
  let [input, sum, held, fraction, offset, read, next, start] = new Array(8).fill(0);
  for (let at = 0; at < samples; at++, start = (start - 1) & (ringWords - 1)) {
    for (let bus = 0; bus < 16; bus++) sends[bus] = at < BURST_SAMPLES ? nextInput() : 0;
    for (const step of steps) {
      const { shift, factor, addend } = step;
      if (step.input < 50)
        input = step.input < 32 ? fetched[step.input] : step.input < 48 ? 16 * sends[step.input - 32] : 0;
      const temp = temps[(step.tempRead + start) & 127];
      const doubled = shift === 1 || shift === 2 ? 2 * sum : sum;
      const result = shift < 2 ? clamped(doubled) : wrapped(doubled, 24);
      const y =
        factor === 0
          ? fraction
          : factor === 1
            ? step.coefficient
            : factor === 2
              ? held >> 11
              : (held >> 4) & 4095;
      const b = addend === 'zero' ? 0 : addend === 'temp' ? temp : sum;
      sum = wrapped(
        Math.floor(((step.multipliesInput ? input : temp) * y) / 4096) + (step.negates ? -b : b),
        26,
      );
      if (step.holdsFactor) held = input;
      if (step.holdsFraction) fraction = shift === 3 ? result & 4095 : result >> 11;
      if (step.tempWrite !== undefined) temps[(step.tempWrite + start) & 127] = result;
      if (step.output !== undefined) outputs[step.output] = result >> 8;
      if (step.fetchedWrite !== undefined) fetched[step.fetchedWrite] = read;
      read = next;
      const place = step.address + (step.addsOffset ? offset : 0);
      const address = step.isTable ? place & 65535 : (place + start) & (ringWords - 1);
      if (step.readsRing) next = step.isUnpacked ? 256 * wrapped(ring[address], 16) : unpacked(ring[address]);
      if (step.writesRing) ring[address] = step.isUnpacked ? result >> 8 : packed(result);
      if (step.holdsOffset) offset = shift === 3 ? result >> 12 : input >> 16;
    }
    words.set(outputs, 16 * at);
  }
  return words;
}
