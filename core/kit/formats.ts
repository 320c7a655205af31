import { clamp } from '../base/numbers';
import { InputError } from '../model/diagnostic';
import type { Format } from '../model/format';
import type { Song } from '../model/song';

/** A song's settings, each within its range, with defaults for the rest. */
export function settingsOf(format: Format, song: Pick<Song, 'settings'>): Record<string, number> {
  return Object.fromEntries(
    format.settings.map(({ key, min, max, default: fallback }) => {
      const value = song.settings[key];
      return [key, Number.isFinite(value) ? clamp(value, min, max) : fallback];
    }),
  );
}

/** Throws InputError, naming the others, if none of the formats has this id. */
export function formatAmong(formats: readonly Format[], id: string): Format {
  const format = formats.find((candidate) => candidate.id === id);
  if (format) return format;
  throw new InputError(
    `Unknown format "${id}". The formats are ${formats.map((known) => known.id).join(', ')}.`,
  );
}
