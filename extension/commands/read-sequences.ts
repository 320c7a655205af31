import type * as vscode from 'vscode';
import { FORMAT } from '../../core/assembly/directives';
import { hasText } from '../../core/bytes/read';
import { openLooseFile } from '../../core/files/loose-file';
import type { Archive } from '../../core/model/archive';
import { decodeText } from '../../core/text/decode-text';
import { nameOf } from '../files/disk';
import { openArchive } from '../files/open-archive';
import { assembleOrRefuse, isAssemblyName } from '../text/readers';

/** Like `openArchive`, but takes assembly text too, which is what git gives for a file that has a `textconv`. */
export async function openSequences(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  const name = nameOf(uri);
  if (!isAssemblyName(name) && !hasText(bytes, 0, `${FORMAT.mnemonic} `))
    return openArchive(uri, bytes, format);
  const assembly = assembleOrRefuse(decodeText(bytes), name);
  return openLooseFile(assembly.format, assembly.bytes, name);
}
