const SONGS = ['pixel-quest', 'pixel-quest-2', 'pixel-round'];

/** These songs need no bank. song.h, beside them, is its own source. */
export function buildExamples(
  assembleSource: (sourceFileName: string) => Uint8Array,
): Record<string, Uint8Array> {
  return Object.fromEntries(SONGS.map((name) => [`${name}.atm`, assembleSource(`${name}.bsasm`)]));
}
