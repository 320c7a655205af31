// A comment that names an array's format, since bytes alone cannot tell some formats apart.

export const FORMAT_MARK = '// Bytescore format:';

const MARK_BEFORE_NAME = new RegExp(`${FORMAT_MARK} ([\\w-]+)[^;{}]*$`);
/** Enough for the mark and the qualifiers that stand between it and the name. */
const REACH = 200;

/** The id in the mark above the declaration whose name is at this position. */
export function markedFormat(text: string, namePosition: number): string | undefined {
  return MARK_BEFORE_NAME.exec(text.slice(Math.max(0, namePosition - REACH), namePosition))?.[1];
}
