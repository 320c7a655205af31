const QUOTED_CHARACTERS = 40;

/** Text as a message cites it. */
export function quoted(text: string): string {
  return `"${text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text}"`;
}
