// Saves as the ATMlib web tracker writes them.

export const tune = (id, keys) => ({
  id,
  name: `Tune ${id}`,
  type: 'tune',
  ticks: keys.length,
  notes: keys.map((active) => ({ active })),
});
export const drums = (id, ticks, notes) => ({ id, name: `Drums ${id}`, type: 'drum', ticks, notes });

/** From the values of each effect, by its bit. */
export const effects = (byBit) => ({
  flags: Object.keys(byBit).reduce((flags, bit) => flags + 2 ** bit, 0),
  fx: Object.fromEntries(
    Object.entries(byBit).map(([bit, values]) => [
      2 ** bit,
      Object.fromEntries(values.map((value, index) => [`val_${index}`, value])),
    ]),
  ),
});

/** `channels` are lists of pattern ids. Effects are by channel, and by "channel.place". `meta` makes it the second version. */
export function trackerSave({ patterns, channels, channelEffects = {}, placedEffects = {}, meta }) {
  const noun = meta ? 'pattern' : 'track';
  const placements = [0, 1, 2, 3].map((channel) =>
    (channels[channel] ?? []).map((id, place) => ({ ...tune(id, [63]), editorId: `${channel}.${place}` })),
  );
  const fx = { enabled: false, channel: channelEffects, [noun]: placedEffects };
  return new TextEncoder().encode(JSON.stringify({ fx, channels: placements, [`${noun}s`]: patterns, meta }));
}
