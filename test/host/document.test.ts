import assert from 'node:assert/strict';
import { chmodSync, linkSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { eventually, example, folderWith, memoryFile, openDocument, read, viewOf } from './support';

const SONG = 'first-light.sseq';

async function edited(uri = folderWith(SONG)(SONG)) {
  const { document, edits } = await openDocument(uri);
  const view = await viewOf(document);
  assert.equal((await view.transpose()).refusal, undefined);
  return { uri, document, edits, view };
}

const shows = (view, bytes) => eventually(() => Buffer.compare(view.bytes(), bytes) === 0);

describe('a document', () => {
  it('undoes and redoes an edit in every view, across a save', async () => {
    const { uri, document, edits, view } = await edited();
    const other = await viewOf(document);
    const changed = view.bytes();
    assert.notDeepEqual(changed, example(SONG));
    assert.deepEqual(read(uri), example(SONG));

    await document.save();
    assert.deepEqual(read(uri), changed);
    await edits[0].undo();
    await shows(other, example(SONG));
    assert.equal(document.isDirty, true);
    await edits[0].redo();
    await shows(other, changed);
    assert.equal(document.isDirty, false);
  });

  it('saves identical bytes after a change and its opposite', async () => {
    for (const name of [SONG, 'sound_data.sdat', 'night-drive.seq', 'lily-pad.syn', 'pixel-quest.atm']) {
      const { uri, document, view } = await edited(folderWith(name)(name));
      await view.transpose(-1);
      await document.save();
      assert.deepEqual(read(uri), example(name), name);
    }
  });

  it('saves in place, keeping links and permissions and leaving nothing else', async () => {
    const at = folderWith(SONG);
    linkSync(at(SONG).fsPath, at('link').fsPath);
    chmodSync(at(SONG).fsPath, 0o600);
    const { mode } = statSync(at(SONG).fsPath);
    const { document, view } = await edited(at(SONG));
    await document.save();
    assert.deepEqual(read(at('link')), view.bytes());
    assert.equal(statSync(at(SONG).fsPath).mode, mode);
    assert.deepEqual(readdirSync(at().fsPath).sort(), [SONG, 'link']);
  });

  it('saves an edit that is made during a save', async () => {
    let duringSave;
    const { uri, files } = memoryFile(SONG, example(SONG), { failsFor: () => void duringSave?.() });
    const { document, view } = await edited(uri);
    duringSave = () => {
      duringSave = undefined;
      void view.transpose(5);
    };
    await document.save();
    assert.equal(document.isDirty, false);
    assert.equal(view.messages.filter(({ type }) => type === 'editResult').length, 2);
    assert.deepEqual(files.get(uri.path), view.bytes());
  });

  for (const [where, failsFor] of [
    ['anywhere', () => true],
    ['to the file itself', (path) => path.endsWith(SONG)],
  ]) {
    it(`leaves the old file whole if writing ${where} fails`, async () => {
      const { uri, files } = memoryFile(SONG, example(SONG), { failsFor });
      const { document } = await edited(uri);
      await assert.rejects(document.save(), /disk is full/);
      assert.deepEqual([...files], [[uri.path, example(SONG)]]);
      assert.equal(document.isDirty, true);
    });
  }

  it('saves under another name, and again after being deleted', async () => {
    const at = folderWith(SONG);
    const { document, view } = await edited(at(SONG));
    const changed = view.bytes();
    await document.saveAs(at('copy.sseq'));
    assert.deepEqual([read(at('copy.sseq')), read(at(SONG))], [changed, example(SONG)]);
    await shows(view, example(SONG));
    rmSync(at(SONG).fsPath);
    await document.save();
    assert.deepEqual(read(at(SONG)), example(SONG));
  });

  it('reloads when clean, and redo then leads back to what is on disk', async () => {
    const { uri, document, edits, view } = await edited();
    await document.save();
    const theirs = example('night-drive.seq');
    await eventually(() => {
      if (view.last('song').song.format === 'saturn') return true;
      // The watcher starts in the background, so the first change may come too early for it.
      if (Date.now() - statSync(uri.fsPath).mtimeMs > 1000) writeFileSync(uri.fsPath, theirs);
      return false;
    });
    await edits[0].undo();
    await shows(view, example(SONG));
    await edits[0].redo();
    await shows(view, theirs);
    assert.equal(document.isDirty, false);
  });

  it('does not save over a newer file, even after a restore from backup', async () => {
    const at = folderWith(SONG);
    const { document } = await edited(at(SONG));
    const backup = await document.backUp(at('backup'));
    const theirs = example('victory.sseq');
    writeFileSync(at(SONG).fsPath, theirs);
    for (const mine of [document, (await openDocument(at(SONG), { backupId: backup.id })).document]) {
      await assert.rejects(mine.save(), /Canceled/);
      assert.deepEqual([read(at(SONG)), mine.isDirty], [theirs, true]);
    }
  });

  it('comes back from a backup, even if the file is gone', async () => {
    const at = folderWith(SONG);
    const { document, view } = await edited(at(SONG));
    const backup = await document.backUp(at('backups/1'));
    for (const isGone of [false, true]) {
      if (isGone) rmSync(at(SONG).fsPath);
      const { document: restored } = await openDocument(at(SONG), { backupId: backup.id });
      assert.deepEqual((await viewOf(restored)).bytes(), view.bytes());
      assert.equal(restored.isDirty, true);
      await restored.save();
      assert.deepEqual(read(at(SONG)), view.bytes());
    }
  });

  it('opens the file itself if its backup is damaged', async () => {
    const at = folderWith(SONG);
    writeFileSync(at('backup').fsPath, 'Bytescore');
    const { document } = await openDocument(at(SONG), { backupId: at('backup').toString() });
    assert.deepEqual((await viewOf(document)).bytes(), example(SONG));
  });

  it('stays in its format when an edit spoils the signature', async () => {
    const { view } = await edited();
    await view.edit({ type: 'overwrite', offset: 0, bytes: [0, 0, 0, 0] });
    assert.equal(view.last('failure'), undefined);
    assert.deepEqual([view.last('song').song.format, view.bytes()[0]], ['sseq', 0]);
  });

  it('keeps unsaved edits when its format is overridden', async () => {
    const { document, view } = await edited();
    const changed = view.bytes();
    await document.setFormat('psx');
    await eventually(() => view.last('song').song.format === 'psx');
    assert.deepEqual(view.bytes(), changed);
  });

  it('changes one member of an archive and no other', async () => {
    const at = folderWith('sound_data.sdat');
    const membersOf = async () => (await openDocument(at('sound_data.sdat'))).document.archive.members();
    const before = await membersOf();
    const { document } = await openDocument(at('sound_data.sdat'));
    const view = await viewOf(document);
    const row = view.rows().findIndex(({ opcode }) => opcode.kind === 'note');
    await view.edit({ type: 'insert', row, side: 'after', text: 'wait 1\n'.repeat(40) });
    await document.save();
    const changed = (await membersOf()).filter((member, index) =>
      Buffer.compare(member.read(), before[index].read()),
    );
    assert.ok(changed.length > 0);
    for (const member of changed) assert.deepEqual(member.read(), view.bytes());
  });

  it('is read-only while its file is, and is not saved over it', async () => {
    const { uri, document, view } = await edited();
    chmodSync(uri.fsPath, 0o444);
    await assert.rejects(document.save(), /read-only/);
    assert.deepEqual([read(uri), document.isDirty], [example(SONG), true]);
    const other = await viewOf((await openDocument(uri)).document);
    assert.match((await other.transpose()).refusal, /read-only/);
    await eventually(() => {
      // The watcher starts in the background, so the first change may come too early for it.
      if (Date.now() - statSync(uri.fsPath).ctimeMs > 1000) chmodSync(uri.fsPath, 0o444);
      return view.last('file').file.readOnly;
    });
  });

  it('is not saved as a file that holds music of another kind', async () => {
    const at = folderWith(SONG, 'sound_data.sdat');
    const { document } = await edited(at(SONG));
    await assert.rejects(document.saveAs(at('sound_data.sdat')), /another kind/);
    assert.deepEqual([read(at('sound_data.sdat')), document.isDirty], [example('sound_data.sdat'), true]);
  });

  it('marks a bank chosen for a song of an archive as for listening only', async () => {
    const { document } = await openDocument(folderWith('sound_data.sdat')('sound_data.sdat'));
    const view = await viewOf(document);
    const { entry } = view.page;
    assert.equal(view.last('song').sound.insteadOf, undefined);
    await document.choices.setSound(document.uri.toString(), entry.member, { kind: 'standIn' });
    document.reloadSound();
    await eventually(() => view.last('song').sound.insteadOf === entry.bankName);
  });

  it('says why it is read-only, and refuses edits', async () => {
    const at = folderWith('song.h');
    writeFileSync(at('game.bin').fsPath, Buffer.concat([Buffer.alloc(4096, 0xaa), example(SONG)]));
    const { uri: locked } = memoryFile(SONG, example(SONG), { isReadonly: true });
    await eventually(() => vscode.workspace.fs.isWritableFileSystem(locked.scheme) === false);
    for (const [uri, reason] of [
      [locked, /read-only file system/],
      [at('game.bin'), /Extract one/],
      [at('song.h'), /cannot be edited/],
    ]) {
      const { document, edits } = await openDocument(uri);
      const view = await viewOf(document);
      assert.match(view.last('file').file.readOnly, reason);
      assert.match((await view.transpose()).refusal, reason);
      assert.equal(edits.length, 0);
    }
  });
});
