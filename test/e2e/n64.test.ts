import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { Dialogs } from '../rig/dialogs.mjs';
import { exampleBytes } from '../support/corpus';
import { analysedExample, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const session = useWorkbench({
  files: { 'a-movie.m64': Buffer.from('M64\x1a\x03\0\0\0'.padEnd(1024, '\0')) },
});

async function rowOf(name, mnemonic) {
  return (await analysedExample(name)).listing.rows.find(({ opcode }) => opcode.mnemonic === mnemonic);
}

it('opens a package, names its instruments by a bank that can be chosen, and plays', async () => {
  const { offset, opcode } = await rowOf('morning-ride.ootrs', 'instr');
  const editor = await session.open('morning-ride.ootrs');
  await editor.goTo(offset);
  expect(await editor.view.getByRole('listbox', { name: 'Songs' }).count()).toBe(0);
  await textOf(editor.row(offset)).toContain('Oboe');
  await editor.row(offset).locator('.mnemonic').hover();
  await textOf(editor.hover).toContain(opcode.doc.split('. ')[0]);

  await editor.view.locator('.sound').click();
  await new Dialogs(session.workbench).pick('Bank', 'Bank 0x05');
  await textOf(editor.row(offset)).toContain('Ocarina');
  await textOf(editor.view.locator('.sound')).toContain('0x05');
  await editor.button('Play').click();
  await expectPlaying(editor);
});

it('plays a package’s own samples, and saves an edit back into it', async () => {
  const name = 'music-box.mmrs';
  const { offset } = await rowOf(name, 'tempo');
  const editor = await session.open(name);
  await textOf(editor.view.locator('.sound')).toContain('28.zbank');
  await editor.button('Play').click();
  await expectPlaying(editor);

  await editor.goTo(offset);
  await editor.type('tempo 140');
  await session.workbench.waitForDirty(true);
  await session.workbench.page.keyboard.press('Control+s');
  await session.workbench.waitForDirty(false);
  const before = unzipSync(exampleBytes(name));
  expect(unzipSync(session.read(name))).toEqual({
    ...before,
    '28.zseq': before['28.zseq'].with(offset + 1, 140),
  });
});

it('says what an emulator’s movie is', async () => {
  const editor = await session.open('a-movie.m64');
  await textOf(editor.view.locator('body')).toContain('movie of inputs');
});
