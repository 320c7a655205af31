import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { CLAIMED_EXTENSIONS } from '../../extension/editor/view-types';
import { EXAMPLES } from '../../extension/example-list';
import { assemble } from '../support/songs';
import { eventually, example, extension, folderWith, read, run } from './support';

const activeInput = () => vscode.window.tabGroups.activeTabGroup.activeTab?.input;

async function viewTypeOf(uri, command = 'vscode.open') {
  await run(command, uri);
  await eventually(() => activeInput()?.uri?.path === uri.path);
  return activeInput().viewType;
}

describe('the extension', () => {
  before(() => extension().activate());

  it('registers every command that it declares', async () => {
    const registered = await vscode.commands.getCommands();
    const declared = extension().packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      declared.filter((command) => !registered.includes(command)),
      [],
    );
  });

  it('claims its extensions in any letter case', async () => {
    const [{ selector }] = extension().packageJSON.contributes.customEditors;
    assert.deepEqual(
      selector,
      CLAIMED_EXTENSIONS.map((claimed) => ({ filenamePattern: `*.${claimed}` })),
    );
    const uri = folderWith()('BGM01.SEQ');
    writeFileSync(uri.fsPath, example('night-drive.seq'));
    assert.equal(await viewTypeOf(uri), 'bytescore.editor');
  });

  it('opens other files only when asked', async () => {
    const at = folderWith();
    for (const name of ['data.bin', 'game.nds']) {
      writeFileSync(at(name).fsPath, 'Not a song.');
      assert.equal(await viewTypeOf(at(name)), undefined);
      await run('bytescore.open', at(name));
      await eventually(() => activeInput().viewType === 'bytescore.anyFile');
    }
  });

  it('opens a file as unsaved assembly that gives its bytes back', async () => {
    const at = folderWith('first-light.sseq', 'sources/first-light.smft');
    await run('bytescore.openAssembly', at('first-light.sseq'));
    const { document } = vscode.window.activeTextEditor;
    assert.deepEqual([document.isUntitled, document.languageId], [true, 'bytescore-asm']);
    assert.equal(document.uri.path, at('first-light_2.smft').path);
    assert.deepEqual(assemble(document.getText()).bytes, example('first-light.sseq'));
    await run('workbench.action.revertAndCloseActiveEditor');
  });

  it('compares the two files selected in the Explorer', async () => {
    const at = folderWith('first-light.sseq');
    const texts = ['cn4 100, 48\nfin', 'cn4 100, 48\ndn4 100, 48\nfin'];
    const uris = texts.map((text, index) => {
      writeFileSync(at(`${index}.sseq`).fsPath, assemble(text, { format: 'sseq' }).bytes);
      return at(`${index}.sseq`);
    });
    await run('bytescore.compareWith', uris[0], uris);
    const { original, modified } = await eventually(() => activeInput()?.modified && activeInput());
    const linesOf = async (uri) => (await vscode.workspace.openTextDocument(uri)).getText().split('\n');
    const [before, after] = [await linesOf(original), await linesOf(modified)];
    assert.deepEqual(
      after.filter((line) => !line.includes('dn4')),
      before,
    );
    assert.equal(after.length, before.length + 1);
  });

  it('opens copies of the examples', async () => {
    for (const { name } of EXAMPLES) {
      await run('bytescore.openExample', name);
      const { uri } = await eventually(() => activeInput()?.uri.path.endsWith(`/${name}`) && activeInput());
      assert.ok(!uri.path.startsWith(`${extension().extensionUri.path}/examples`));
      assert.deepEqual(read(uri), example(name));
    }
  });
});
