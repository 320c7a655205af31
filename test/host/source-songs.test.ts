import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually, extension, folderWith, run } from './support';

async function open(name, text) {
  await extension().activate();
  const uri = folderWith('song.h')(name);
  if (text !== undefined) await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  return vscode.window.showTextDocument(uri);
}

const lensesOf = async ({ uri }) =>
  (await run('vscode.executeCodeLensProvider', uri)).map((lens) => lens.command);

describe('songs in source code', () => {
  it('have a lens each, which opens the song', async () => {
    const { document } = await open('song.h');
    const lenses = await lensesOf(document);
    assert.deepEqual(
      lenses.map((lens) => lens.arguments[1]),
      ['village', 'coin'],
    );
    await run(lenses[1].command, ...lenses[1].arguments);
    const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await eventually(() => tabs().some(({ input }) => input instanceof vscode.TabInputCustom));
  });

  it('document the macro under the pointer', async () => {
    const { document } = await open('song.h');
    const position = document.positionAt(document.getText().indexOf('ATM_SL_VOL(-1)') + 2);
    const [hover] = await run('vscode.executeHoverProvider', document.uri, position);
    assert.match(hover.contents[0].value, /Volume slide/);
    assert.equal(document.getText(hover.range), 'ATM_SL_VOL(-1)');
  });

  it('say why they cannot be read once an edit breaks them', async () => {
    const editor = await open('sketch.ino', 'const uint8_t beep[] = { ATM_VOL(63), ATM_STOP_CHAN };');
    assert.match((await lensesOf(editor.document))[0].title, /Open in Bytescore/);
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 25), 'LOUD, '));
    await editor.document.save();
    assert.match((await lensesOf(editor.document))[0].title, /Line 1: "LOUD" is not defined/);
  });

  it('are not seen in ordinary C', async () => {
    const { document } = await open('main.c', 'int primes[] = { 2, 3, 5 };\n');
    assert.deepEqual(await lensesOf(document), []);
  });
});
