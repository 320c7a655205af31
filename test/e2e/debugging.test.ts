import { describe, expect, it } from 'vitest';
import { EditorPage } from '../rig/editor-page.mjs';
import { analysedExample, AUDIBLE, useWorkbench } from '../support/workbench';
import { exampleBytes } from '../support/corpus';

const session = useWorkbench({ files: { 'game.bin': exampleBytes('sound_data.sdat') } });

const stoppedRow = (editor, offset) => editor.row(offset).and(editor.view.locator('.stopped'));
const variable = (name) =>
  session.workbench.page.locator('.debug-variables .monaco-list-row', { hasText: `${name} =` });
const stackLine = (text) =>
  session.workbench.page.locator('.debug-call-stack .monaco-list-row', { hasText: text }).first();
const press = (title) =>
  session.workbench.page.locator(`.debug-toolbar [aria-label^="${title}"]`).first().click();

async function finish() {
  const { workbench } = session;
  await press('Stop');
  await workbench.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  await workbench.command('Remove All Breakpoints');
  await workbench.command('View: Show Explorer');
}

describe('the debugger', () => {
  it('reaches a breakpoint aloud, takes a variable, steps back, and plays the other branch', async () => {
    const { page } = session.workbench;
    const { listing } = await analysedExample('first-light.sseq');
    // The harp asks whether it is night, before its first minor chord.
    const at = listing.rows.findIndex(({ opcode, tick }) => opcode.mnemonic === 'cmp_ge' && tick === 384);
    const [test, call] = listing.rows.slice(at);
    const [night, { offset: second }] = listing.rows.filter(({ offset }) => offset >= call.targets.at(-1));
    const editor = await session.open('first-light.sseq');
    await editor.goTo(test.offset);
    await editor.row(test.offset).locator('.gutter').click();
    await editor.row(test.offset).locator('.breakpoint').waitFor();

    await page.keyboard.press('F5');
    await expect.poll(() => editor.peak()).toBeGreaterThan(AUDIBLE);
    await stoppedRow(editor, test.offset).waitFor();
    await expect.poll(() => variable('tick').textContent()).toContain('384');
    expect(await editor.byte(test.offset).getAttribute('class')).toContain('stopped');
    expect(await editor.row(call.offset).textContent()).toContain('Skipped');

    await variable('var0').dblclick();
    await page.locator('.debug-variables input:visible').fill('1');
    await page.keyboard.press('Enter');
    await expect.poll(() => editor.row(call.offset).textContent()).toContain('Taken');
    await press('Step Back');
    await expect.poll(() => variable('var0').textContent()).toContain('-1');
    for (const { offset, opcode } of [test, call, night]) {
      await press('Step Into');
      await stoppedRow(editor, offset).waitFor();
      await stackLine(`: ${opcode.mnemonic} `).waitFor();
    }

    // Only the night's second note can stop it now.
    await editor.row(second).locator('.gutter').click();
    await editor.row(second).locator('.breakpoint').waitFor();
    await press('Continue (');
    await expect.poll(() => variable('tick').textContent()).toContain('408');
    await editor.row(second).locator('.gutter').click();
    await editor.row(second).locator('.breakpoint').waitFor({ state: 'detached' });
    await press('Continue (');
    await expect.poll(() => editor.peak()).toBeGreaterThan(AUDIBLE);

    await finish();
    await editor.goTo(call.offset);
    await expect.poll(() => editor.row(call.offset).textContent()).toContain('Skipped');
  });

  it("starts at the first command, and is moved by the page's own transport", async () => {
    const editor = await session.open('night-drive.seq');
    await editor.list.press('F5');
    await stackLine('bank 0').waitFor();
    await editor.button('Play').click();
    await expect.poll(() => editor.seconds()).toBeGreaterThan(0.5);
    await editor.button('Pause').click();
    await stackLine('Channel 2').waitFor();
    await expect.poll(() => variable('tick').textContent()).toMatch(/= ?[1-9]/);
    await finish();
  });

  it("stops in an archive's song, in a file that VS Code would open as text", async () => {
    const { workbench } = session;
    await workbench.openTab('game.bin');
    await workbench.command('Open in Bytescore');
    const editor = new EditorPage(workbench.view);
    const row = editor.list.locator('.row', { hasText: 'tempo 112' });
    await row.locator('.gutter').click();
    await row.locator('.breakpoint').waitFor();
    await workbench.page.keyboard.press('F5');
    await stackLine('tempo 112').waitFor();
    await row.and(editor.view.locator('.stopped')).waitFor();
    expect(await workbench.page.locator('.tab.active').textContent()).toContain('Debug game.bin');
    await finish();
  });
});
