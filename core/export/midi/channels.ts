const CHANNELS = 16;
/** Channel 10, counted from 0. */
export const DRUM_CHANNEL = 9;

export interface Address {
  readonly port: number;
  readonly channel: number;
}

/**
 * Gives each track a channel of its own. A pitched track keeps its number where it can, never takes the drum channel
 * of any port, and goes on to a further port only once the first is full.
 */
export function assignChannels(tracks: readonly number[], isDrums: (track: number) => boolean): Address[] {
  const keepsNumber = (track: number): boolean =>
    track < CHANNELS && (track === DRUM_CHANNEL) === isDrums(track);
  const taken = new Set(tracks.filter(keepsNumber));
  const takeSlot = (track: number): number => {
    let slot = 0;
    while (taken.has(slot) || (slot % CHANNELS === DRUM_CHANNEL) !== isDrums(track)) slot++;
    taken.add(slot);
    return slot;
  };
  return tracks
    .map((track) => (keepsNumber(track) ? track : takeSlot(track)))
    .map((slot) => ({ port: Math.floor(slot / CHANNELS), channel: slot % CHANNELS }));
}
