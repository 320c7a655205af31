import * as vscode from 'vscode';
import { openInEditor } from '../editor/view-types';
import { type Example, EXAMPLES } from '../example-list';
import { statOf } from '../files/disk';
import { writeFile } from '../files/write-file';
import type { Services } from '../services';
import { pickOffer } from './pick-files';

/** The copies are the user's to edit, so one that is there already is kept. */
async function copyOut({ context }: Services, { name, companions }: Example): Promise<vscode.Uri> {
  const folder = vscode.Uri.joinPath(context.globalStorageUri, 'examples');
  await vscode.workspace.fs.createDirectory(folder);
  for (const path of [...companions, name]) {
    const copy = vscode.Uri.joinPath(folder, path.slice(path.lastIndexOf('/') + 1));
    if (await statOf(copy)) continue;
    const original = vscode.Uri.joinPath(context.extensionUri, 'examples', path);
    await writeFile(copy, new Uint8Array(await vscode.workspace.fs.readFile(original)));
  }
  return vscode.Uri.joinPath(folder, name);
}

/** The walkthrough names the example; the palette does not. */
export async function openExample(services: Services, name: unknown): Promise<void> {
  const offers = EXAMPLES.map((example) => ({
    label: example.name,
    description: example.about,
    take: () => example,
  }));
  const example = EXAMPLES.find((known) => known.name === name) ?? (await pickOffer(offers, 'Open Example'));
  const uri = await copyOut(services, example);
  if (example.isText) await vscode.window.showTextDocument(uri, { preview: false });
  else await openInEditor(uri);
}
