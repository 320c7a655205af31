import { decodeText } from '../../base/decode-text';
import { findName } from '../../base/file-names';
import { checkTextSize } from '../../kit/containers/size-limits';
import type { Folder } from '../../model/archive';
import { messageOf } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

/** The text of an included file, or a sentence that says why it was not read. */
export type Included = { readonly text: string } | { readonly lack: string };

/** By path from the folder of the text that is assembled. */
export type Includes = ReadonlyMap<string, Included>;

const INCLUDE_LINE = /#[ \t]*include[ \t]*(?:"([^"\r\n]+)"|<([^>\r\n]+)>)/gi;
const ABSOLUTE = /^(\/|[a-z]+:)/i;

/** The paths that some text includes, as written. */
export function includedIn(text: string): string[] {
  return Array.from(text.matchAll(INCLUDE_LINE), (match) => match.at(1) ?? match[2]);
}

/** What a path means in the file at `from`. Any ".." is at the start of the result. */
export function resolvedPath(from: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  if (ABSOLUTE.test(path)) return path;
  const parts = from.split('/').slice(0, -1);
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

async function readIncluded(path: string, folder: Folder, sizeSoFar: number): Promise<Included> {
  if (ABSOLUTE.test(path)) return { lack: 'Only a path that starts from the including file is followed.' };
  const slash = path.lastIndexOf('/');
  try {
    const home = slash < 0 ? folder : await folder.at?.(path.slice(0, slash));
    // Projects that were written on Windows rarely spell a name as the disk does.
    const name = home && findName(await home.list(), path.slice(slash + 1));
    if (!home || name === undefined) return { lack: 'There is no such file.' };
    const bytes = await home.read(name);
    checkTextSize(sizeSoFar + bytes.length);
    return { text: decodeText(bytes) };
  } catch (error) {
    return { lack: messageOf(error) };
  }
}

/** Reads all that a text includes, and all that those do, so that assembling need not wait for a disk. */
export async function readIncludes(text: string, folder: Folder): Promise<Includes> {
  const includes = new Map<string, Included>();
  const files = [{ path: '', text }];
  let size = 0;
  for (const file of files) {
    for (const path of includedIn(file.text).map((written) => resolvedPath(file.path, written))) {
      if (includes.has(path)) continue;
      if (includes.size === LIMITS.includedFiles) return includes;
      const included = await readIncluded(path, folder, size);
      includes.set(path, included);
      if (!('text' in included)) continue;
      size += included.text.length;
      files.push({ path, text: included.text });
    }
  }
  return includes;
}
