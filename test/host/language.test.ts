import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { eventually, folderWith, run } from './support';

const TEXT = [
  'Main:',
  '    call Melody',
  '    jump Main',
  '',
  'Melody:',
  '    cs4 100, 36',
  '    ret',
  '',
].join('\r\n');
const at = (line, column) => new vscode.Position(line, column);
const startOf = ({ range }) => [range.start.line, range.start.character];

describe('assembly language', () => {
  let document;
  const ask = (feature, ...args) => run(`vscode.execute${feature}Provider`, document.uri, ...args);

  beforeEach(async () => {
    const uri = folderWith()('song.smft');
    writeFileSync(uri.fsPath, Buffer.from(`\uFEFF${TEXT}`, 'utf16le'));
    document = await vscode.workspace.openTextDocument(uri);
    await vscode.window.showTextDocument(document);
    assert.equal(document.languageId, 'bytescore-asm');
    await eventually(async () => (await ask('Hover', at(5, 5))).length > 0);
  });

  it('documents a command with its values', async () => {
    const [hover] = await ask('Hover', at(5, 5));
    assert.match(hover.contents[0].value.replaceAll('\\', ''), /C#4.*dotted eighth/);
  });

  it('completes mnemonics and labels, and names the operand being written', async () => {
    const offered = async (position) => (await ask('CompletionItem', position, undefined, 1)).items;
    const commands = await offered(at(3, 0));
    assert.ok(commands.some(({ label }) => label.label === 'pitchbend'));
    assert.ok(commands.some(({ documentation }) => documentation?.value));
    assert.deepEqual(
      (await offered(at(2, 9))).map(({ label }) => label.label),
      ['Main', 'Melody'],
    );
    const help = await ask('SignatureHelp', at(5, 13));
    assert.deepEqual([help.signatures[0].label, help.activeParameter], ['cs4 velocity, length', 1]);
  });

  it('finds definitions and references, and outlines and folds', async () => {
    assert.deepEqual((await ask('Definition', at(1, 10))).map(startOf), [[4, 0]]);
    assert.deepEqual((await ask('Reference', at(4, 1))).map(startOf), [
      [1, 9],
      [4, 0],
    ]);
    assert.deepEqual(
      (await ask('DocumentSymbol')).map(({ name }) => name),
      ['Main', 'Melody'],
    );
    assert.deepEqual(
      (await ask('FoldingRange')).map(({ start, end }) => [start, end]),
      [
        [0, 2],
        [4, 6],
      ],
    );
  });

  it('renames a label, but not to one that is taken', async () => {
    await assert.rejects(
      async () => run('vscode.executeDocumentRenameProvider', document.uri, at(1, 10), 'Main'),
      /already defined/,
    );
    await vscode.workspace.applyEdit(
      await run('vscode.executeDocumentRenameProvider', document.uri, at(1, 10), 'Tune'),
    );
    assert.equal(document.getText(), TEXT.replaceAll('Melody', 'Tune'));
    await document.save();
  });

  it('shows an error as it is typed, and takes it away once it is mended', async () => {
    const type = (text) =>
      vscode.window.activeTextEditor.edit((edit) => edit.replace(document.lineAt(3).range, text));
    await type('    wiat 48');
    const problem = await eventually(() => vscode.languages.getDiagnostics(document.uri)[0]);
    assert.deepEqual([startOf(problem), problem.severity], [[3, 4], vscode.DiagnosticSeverity.Error]);
    assert.match(problem.message, /Did you mean "wait"/);
    await type('');
    await eventually(() => vscode.languages.getDiagnostics(document.uri).length === 0);
    await document.save();
  });
});
