import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { eventually, example, folderWith, freshChoices, openDocument, viewOf } from './support';

const SONG = 'first-light.sseq';
const WITH_BANK = [SONG, 'first-light.sbnk', 'first-light.swar'];

async function view(name, examples = [name], options = {}) {
  const { document } = await openDocument(folderWith(...examples)(name), options);
  return viewOf(document);
}

describe('the page of a file', () => {
  it('refuses a malformed message, and goes on working', async () => {
    const { page, messages, requests, last } = await view(SONG);
    const count = messages.length;
    const { revision } = last('song');
    for (const malformed of [
      undefined,
      'ready',
      { type: 'explode' },
      { type: 'ready', extra: 1 },
      { type: 'chooseSong', songId: 0 },
      { type: 'action', action: 'constructor' },
      { type: 'audibleTracks', mask: -1 },
      { type: 'steer', steering: { variables: { x: 1 }, standIns: {} } },
      { type: 'edit', revision, edit: { type: 'overwrite', offset: 0, bytes: [256] } },
      { type: 'edit', revision, edit: { type: 'delete', rows: [1.5] } },
    ]) {
      assert.equal(await page.receive(malformed), false, JSON.stringify(malformed));
    }
    assert.deepEqual([messages.length, requests, page.file.isDirty], [count, [], false]);
    assert.equal(await page.receive({ type: 'action', action: 'exportMidi' }), true);
    assert.deepEqual(requests, ['exportMidi']);
  });

  it('refuses an edit to an earlier revision or outside the song', async () => {
    const { page, edit, last } = await view(SONG);
    const overwrite = { type: 'overwrite', offset: 40, bytes: [1] };
    assert.match((await edit(overwrite, last('song').revision - 1)).refusal, /changed meanwhile/);
    assert.match((await edit({ ...overwrite, offset: 1e9 })).refusal, /past the end/);
    assert.equal(page.file.isDirty, false);
  });

  it('takes an edit that was typed before its bank or steering changed, but not its song', async () => {
    const { page, edit, last } = await view('sound_data.sdat');
    const overwrite = { type: 'overwrite', offset: 40, bytes: [1] };
    const before = last('song');
    page.file.reloadSound();
    await eventually(() => last('song') !== before);
    await page.receive({ type: 'steer', steering: { seed: 7, variables: {}, standIns: {} } });
    assert.equal((await edit(overwrite, before.revision)).refusal, undefined);
    const { revision } = last('song');
    await page.receive({ type: 'chooseSong', songId: last('file').file.songs[1].id });
    assert.match((await edit(overwrite, revision)).refusal, /changed meanwhile/);
  });

  it('opens on the file as it is, if that has changed while the page loaded', async () => {
    const uri = folderWith(SONG)(SONG);
    const { document } = await openDocument(uri);
    const shown = await viewOf(document, {}, () => document.setFormat('leapfrog'));
    assert.equal(shown.last('song').song.format, 'leapfrog');
  });

  it('gets after an edit just what a fresh page gets', async () => {
    const shown = await view(SONG, WITH_BANK);
    const row = shown.rows().findIndex(({ opcode }) => opcode.kind === 'note');
    await shown.edit({ type: 'insert', row, side: 'before', text: 'wait 300' });
    const fresh = await viewOf(shown.page.file);
    assert.equal(fresh.rows()[row].values[0], 300);
    assert.deepEqual(shown.analysis(), fresh.analysis());
  });

  it('gets its first song once, unless it says that it has missed it', async () => {
    const { page, messages, last } = await view(SONG);
    assert.deepEqual(
      messages.map(({ type }) => type),
      ['file', 'song', 'openingWasSent'],
    );
    await page.receive({ type: 'ready' });
    assert.deepEqual(
      messages.slice(3).map(({ type }) => type),
      ['file', 'song'],
    );
    assert.equal(last('song').followsOn, false);
  });

  it('gets for a changed note, and for its undoing, a small part of the analysis', async () => {
    const { document, edits } = await openDocument(folderWith(SONG)(SONG));
    const shown = await viewOf(document);
    const size = () => shown.last('song').analysis.numbers.length;
    const [whole, original] = [size(), shown.analysis()];
    await shown.transpose();
    assert.ok(size() < whole / 20);
    const { revision } = shown.last('song');
    await edits[0].undo();
    await eventually(() => shown.last('song').revision > revision);
    assert.ok(size() < whole / 20);
    assert.deepEqual(shown.analysis(), original);
  });

  it('gets the bank beside its file once, and again after a reload', async () => {
    const shown = await view(SONG, WITH_BANK);
    const { sound } = shown.last('song');
    assert.deepEqual([sound.kind, sound.name, sound.files.length], ['bank', 'first-light.sbnk', 2]);
    await shown.transpose();
    assert.deepEqual(shown.last('song').sound, { kind: 'bank', name: sound.name, insteadOf: undefined });
    await shown.page.receive({ type: 'ready' });
    assert.equal(shown.last('song').sound.files.length, 2);
  });

  it('gets one song of an archive, in arrays of its own', async () => {
    const { page, last } = await view('sound_data.sdat');
    for (const { id } of last('file').file.songs) {
      await page.receive({ type: 'chooseSong', songId: id });
      const { songId, song, sound } = last('song');
      assert.deepEqual([songId, sound.kind], [id, 'bank']);
      for (const { bytes } of [song, ...(sound.files ?? [])]) {
        assert.deepEqual([bytes.constructor, bytes.buffer.byteLength], [Uint8Array, bytes.length]);
      }
    }
  });

  it('is told who shares the file that it edits', async () => {
    const shown = await view('sound_data.sdat');
    const { songs } = shown.page.file.archive;
    const sharer = songs.find(
      (song, index) => songs.findLastIndex(({ member }) => member === song.member) > index,
    );
    await shown.page.receive({ type: 'chooseSong', songId: sharer.id });
    assert.match((await shown.transpose()).notice, /shares its file with/);
  });

  it('resumes its song and steering, and drops the steering with the song', async () => {
    const { document } = await openDocument(folderWith('sound_data.sdat')('sound_data.sdat'));
    const [first, second] = document.archive.songs;
    const steering = { seed: 7, variables: { 1: 2 }, standIns: {} };
    const { page, last } = await viewOf(document, { songId: second.id, steering });
    assert.deepEqual([last('song').songId, last('song').song.steering], [second.id, steering]);
    await page.receive({ type: 'chooseSong', songId: first.id });
    assert.deepEqual(last('song').song.steering, { variables: {}, standIns: {} });
  });

  it('gets the lengths that it asks for', async () => {
    const { page, last, messages } = await view('sound_data.sdat');
    const songIds = last('file').file.songs.map(({ id }) => id);
    await page.receive({ type: 'wantLengths', songIds });
    const lengths = () => messages.flatMap((message) => message.lengths ?? []);
    await eventually(() => lengths().length === songIds.length);
    assert.ok(lengths().every(({ seconds }) => seconds > 0));
  });

  it('keeps the bank of an archive nearby through an edit', async () => {
    const shown = await view(SONG, [SONG, 'sound_data.sdat']);
    assert.equal(shown.last('song').sound.kind, 'bank');
    await shown.transpose();
    shown.page.file.reloadSound();
    await shown.transpose();
    assert.equal(shown.last('song').sound.kind, 'bank');
  });

  it('falls back on the bank beside it if the chosen one is gone', async () => {
    const at = folderWith(...WITH_BANK);
    const choices = freshChoices();
    await choices.setSound(at(SONG).toString(), 'file', {
      kind: 'soundFont',
      uri: at('gone.sf2').toString(),
    });
    const { document } = await openDocument(at(SONG), { choices });
    assert.equal((await viewOf(document)).last('song').sound.name, 'first-light.sbnk');
  });

  it('hears of a bank that is put beside its file', async () => {
    const at = folderWith('night-drive.seq');
    const { last } = await viewOf((await openDocument(at('night-drive.seq'))).document);
    assert.equal(last('song').sound.kind, 'standIn');
    let writtenAt = 0;
    await eventually(() => {
      if (Date.now() - writtenAt > 1000) {
        writeFileSync(at('night-drive.ton').fsPath, example('night-drive.ton'));
        writtenAt = Date.now();
      }
      return last('song').sound.kind === 'bank';
    });
  });

  it("follows a format's settings", async () => {
    const { last } = await view('lily-pad.syn');
    const seconds = () => last('song').analysis.performance.seconds;
    const before = seconds();
    const settings = vscode.workspace.getConfiguration('bytescore.leapfrog');
    try {
      await settings.update('tickMilliseconds', 2 * settings.get('tickMilliseconds'), true);
      await eventually(() => Math.abs(seconds() - 2 * before) < 0.01);
    } finally {
      await settings.update('tickMilliseconds', undefined, true);
    }
  });

  it('is told what a foreign file seems to be', async () => {
    const uri = folderWith()('gene.seq');
    writeFileSync(uri.fsPath, '>gene\nGATTACAGATTACA\n');
    const { messages } = await viewOf((await openDocument(uri)).document);
    assert.deepEqual(
      messages.map(({ type }) => type),
      ['failure', 'openingWasSent'],
    );
    assert.match(messages[0].detail, /DNA/);
  });
});
