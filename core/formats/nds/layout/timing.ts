export const TICKS_PER_QUARTER = 48;
export const SAMPLE_RATE = 32728;
/** The driver does its work once a frame. */
export const SAMPLES_PER_FRAME = 170.5;
export const FRAMES_PER_SECOND = SAMPLE_RATE / SAMPLES_PER_FRAME;
/** Each frame adds the tempo to a counter, and a tick takes this much from it. */
export const TEMPO_PER_TICK = 240;

export function secondsPerTick(tempo: number): number {
  return TEMPO_PER_TICK / (tempo * FRAMES_PER_SECOND);
}
