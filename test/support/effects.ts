/** The input of the effects' vectors: each call gives the next signed number of so many bits. */
export function burstOf(bits) {
  let state = 1;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >> (32 - bits);
}

export const BURST_SAMPLES = 2000;
