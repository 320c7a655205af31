export const decibels = (ratio) => 20 * Math.log10(ratio);
export const hertzOf = (key) => 440 * 2 ** ((key - 69) / 12);
export const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
export const rmsOf = (samples) =>
  Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);

/** The amplitude of the sine at `hz`, through a Hann window. */
export function amplitudeAt(samples, rate, hz) {
  let [real, imaginary] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    const windowed = samples[i] * (1 - Math.cos((2 * Math.PI * i) / samples.length));
    real += windowed * Math.cos((2 * Math.PI * hz * i) / rate);
    imaginary += windowed * Math.sin((2 * Math.PI * hz * i) / rate);
  }
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}

/** The pitch of a pure tone as a fractional MIDI note, from its rising zero crossings. */
export function pitchOf(samples, rate) {
  const crossings = [];
  for (let i = 1; i < samples.length; i++) {
    if (samples[i - 1] < 0 && samples[i] >= 0) crossings.push(i - samples[i] / (samples[i] - samples[i - 1]));
  }
  const hz = (rate * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
  return 69 + 12 * Math.log2(hz / 440);
}

/** The next stretch of a synth's output. */
export function mixed(synth, count) {
  const left = new Float32Array(count).fill(NaN);
  const right = new Float32Array(count).fill(NaN);
  synth.mix(left, right, 0, count);
  return { left, right };
}
