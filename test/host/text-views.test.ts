import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { arrayReader, ASSEMBLY_READER } from '../../extension/text/readers';
import { TextSongFile } from '../../extension/text/text-song-file';
import { subjectOf, viewUriOf } from '../../extension/text/view-uri';
import { disposedAfterTest, eventually, example, folderWith, freshChoices, viewOf } from './support';

async function follow(source, reader) {
  const editor = await vscode.window.showTextDocument(source);
  const file = disposedAfterTest(new TextSongFile(viewUriOf({ source }), source, reader, freshChoices()));
  file.follow();
  await file.read();
  const replace = async (old, text) => {
    const { document } = editor;
    const start = document.getText().indexOf(old);
    const range = new vscode.Range(document.positionAt(start), document.positionAt(start + old.length));
    await editor.edit((builder) => builder.replace(range, text));
    await document.save();
  };
  return { editor, replace, view: await viewOf(file) };
}

describe('a view of text', () => {
  const preview = () =>
    follow(folderWith('sources/night-drive.bsasm', 'night-drive.ton')('night-drive.bsasm'), ASSEMBLY_READER);

  it('plays assembly with the bank beside it, and cannot be edited', async () => {
    const { view } = await preview();
    assert.deepEqual(view.bytes(), example('night-drive.seq'));
    assert.equal(view.last('song').sound.name, 'night-drive.ton');
    assert.match((await view.transpose()).refusal, /Edit the text/);
  });

  it('keeps the last good song while the text has an error', async () => {
    const { view, replace } = await preview();
    await replace('.format saturn', '.format saturn\nnonsense 1');
    assert.match((await eventually(() => view.last('stale'))).reason, /Line \d+: .*nonsense/);
    assert.deepEqual([view.bytes(), view.last('failure')], [example('night-drive.seq'), undefined]);
    await replace('nonsense 1', '');
    await eventually(() => view.last('stale').reason === '');
  });

  it('follows the cursor', async () => {
    const source = (
      await vscode.workspace.openTextDocument({ content: '.format sseq\nprg 1\ncn4 100, 48\nfin\n' })
    ).uri;
    const { view, editor } = await follow(source, ASSEMBLY_READER);
    editor.selection = new vscode.Selection(2, 1, 2, 1);
    const note = view.rows().find(({ opcode }) => opcode.kind === 'note');
    await eventually(() => view.last('reveal')?.offset === note.offset);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it('shows an array of a C header, and says when it is gone', async () => {
    const source = folderWith('song.h')('song.h');
    const { view, replace } = await follow(source, arrayReader('village'));
    assert.deepEqual([view.last('song').song.format, view.last('song').sound.kind], ['atm', 'chip']);
    await replace('village[', 'renamed[');
    assert.match((await eventually(() => view.last('stale'))).reason, /no readable song named/);
  });

  it('is named by a URI that survives being stored', () => {
    const source = vscode.Uri.file('/songs & more/100% #1?.h');
    const stored = vscode.Uri.parse(viewUriOf({ source, array: 'title' }).toString());
    assert.deepEqual([subjectOf(stored).source.path, subjectOf(stored).array], [source.path, 'title']);
  });
});
