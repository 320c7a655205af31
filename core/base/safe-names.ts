/** Even in four-byte characters, a stem leaves room for a counter and a suffix in a name of 255 bytes. */
const STEM_BYTES = 160;
const SUFFIX_BYTES = 48;

/** Separators, what Windows forbids, controls, invisible marks and halves of characters. */
const FORBIDDEN = /[/\\<>:"|?*\p{C}\p{Zl}\p{Zp}]/gu;
/** Windows treats these as devices, whatever extension follows. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³])(?= *(\.|$))/i;

function shorten(text: string, bytes: number): string {
  let kept = '';
  let room = bytes;
  for (const character of text) {
    room -= character < '\x80' ? 1 : 4;
    if (room < 0) break;
    kept += character;
  }
  return kept;
}

/** A name without its extension that is a plain, visible file in its folder on every system. */
export function safeStem(wanted: string): string {
  const stem = shorten(wanted, STEM_BYTES)
    .replace(FORBIDDEN, '_')
    .trim()
    .replace(/^[.-]+|\.+$/g, '_')
    .replace(DEVICE, '$&_');
  return stem === '' ? 'unnamed' : stem;
}

function safeSuffix(wanted: string): string {
  return shorten(wanted, SUFFIX_BYTES)
    .replace(FORBIDDEN, '_')
    .replace(/[.\s]$/, '_');
}

/** Equal for names that some disk takes for one file: most ignore case, and macOS also how accents are stored. */
function diskKey(name: string): string {
  return name.normalize('NFD').toLowerCase().toUpperCase();
}

/** Hands out safe names for the files of one folder, no two of them alike. */
export class NameAllocator {
  private readonly taken: Set<string>;
  /** The last counter given to each wanted name, so that thousands of equal names take linear time. */
  private readonly counters = new Map<string, number>();

  /** `taken` are names that must be left alone. */
  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(Array.from(taken, diskKey));
  }

  /** `stem` and `suffix` (".wav") joined, with "_2", "_3" and so on between them if that name is taken. */
  allocate(stem: string, suffix = ''): string {
    return this.allocateGroup(stem, [suffix])[0];
  }

  /** A name for each suffix. They share one stem, so that files that belong together still do. */
  allocateGroup(wantedStem: string, wantedSuffixes: readonly string[]): string[] {
    const stem = safeStem(wantedStem);
    const suffixes = wantedSuffixes.map(safeSuffix);
    const counterKey = diskKey([stem, ...suffixes].join('/'));
    for (let counter = (this.counters.get(counterKey) ?? 0) + 1; ; counter++) {
      const numbered = counter === 1 ? stem : `${stem}_${counter}`;
      if (suffixes.some((suffix) => this.taken.has(diskKey(numbered + suffix)))) continue;
      this.counters.set(counterKey, counter);
      return suffixes.map((suffix) => this.claim(numbered, suffix));
    }
  }

  private claim(stem: string, suffix: string): string {
    const key = diskKey(stem + suffix);
    if (this.taken.has(key)) return this.allocate(stem, suffix);
    this.taken.add(key);
    return stem + suffix;
  }
}
