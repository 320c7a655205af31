export const CHANNELS = 16;
/** Channel 10, counted from 0. */
export const DRUM_CHANNEL = 9;

interface Applicant {
  readonly index: number;
  readonly drums: boolean;
}

export interface Address {
  readonly port: number;
  readonly channel: number;
}

/**
 * Gives each track a channel of its own. A pitched track keeps its number where it can, never takes the drum channel
 * of any port, and goes on to a further port only once the first is full.
 */
export function assignChannels(tracks: readonly Applicant[]): Address[] {
  const suits = (slot: number, { drums }: Applicant): boolean => (slot % CHANNELS === DRUM_CHANNEL) === drums;
  const keepsNumber = (track: Applicant): boolean => track.index < CHANNELS && suits(track.index, track);
  const taken = new Set(tracks.filter(keepsNumber).map(({ index }) => index));
  const takeSlot = (track: Applicant): number => {
    let slot = 0;
    while (taken.has(slot) || !suits(slot, track)) slot++;
    taken.add(slot);
    return slot;
  };
  return tracks
    .map((track) => (keepsNumber(track) ? track.index : takeSlot(track)))
    .map((slot) => ({ port: Math.floor(slot / CHANNELS), channel: slot % CHANNELS }));
}
