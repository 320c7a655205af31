import type * as vscode from 'vscode';
import { baseName, extensionOf } from '../../core/base/file-names';
import { UnwritableError } from '../../core/model/records';
import { Cancelled } from '../../core/song/export/job/work';
import { pickDestination } from '../commands/pick-files';
import { nameOf } from '../files/disk';
import { writeFile } from '../files/write-file';
import { notify } from '../notify';

/** If a change does not go into its ROM, says why and offers the changed archive as a file. Throws in any case. */
export function offerPart(near: vscode.Uri, error: unknown): never {
  if (!(error instanceof UnwritableError)) throw error;
  const { name, bytes } = error.part;
  notify('error', error.message, {
    async 'Save It as a File…'() {
      const uri = await pickDestination(
        near,
        baseName(name),
        `.${extensionOf(name)}`,
        `Save the Changed ${name}`,
      );
      await writeFile(uri, bytes);
      notify('info', `Wrote ${nameOf(uri)}, with the change.`);
    },
  });
  throw new Cancelled();
}
