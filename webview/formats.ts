// Each family of formats is a file of its own in dist/formats/, so that a page parses only the one that it shows.
import type { Family, Format } from '../core/model/format';

const loaded = new Map<string, Format>();
const families = new Set<string>();

export async function loadFamily(name: string): Promise<void> {
  if (families.has(name)) return;
  const url = new URL(`formats/${name}.js`, import.meta.url);
  const module = (await import(url.href)) as Record<string, Family>;
  for (const format of module[name].formats) loaded.set(format.id, format);
  families.add(name);
}

/** Its family must have been loaded. */
export function loadedFormat(id: string): Format {
  const format = loaded.get(id);
  if (!format) throw new Error(`The page has not loaded the format "${id}".`);
  return format;
}
