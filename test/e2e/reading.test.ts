import { describe, expect, it } from 'vitest';
import { hex, hexBytes } from '../../core/base/numbers';
import { assembleText } from '../support/assembly';
import { exampleBytes } from '../support/corpus';
import { analysedExample, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const FIRST_LIGHT = exampleBytes('first-light.sseq');
const session = useWorkbench({
  files: {
    'a-cut.sseq': FIRST_LIGHT.slice(0, 200),
    'a-empty.sseq': new Uint8Array(),
    'a-spin.sseq': assembleText(
      'alloctrack 3\nopentrack 1, Spin\nTune:\ncn4 100, 48\njump Tune\nSpin:\njump Spin',
    ),
  },
});
const clipboard = () => session.workbench.page.evaluate(() => navigator.clipboard.readText());

describe('every format', () => {
  it.each([
    'first-light.sseq',
    'night-drive.seq',
    'harbour-waltz.seq',
    'lily-pad.syn',
    'pixel-quest.atm',
    'pixel-quest-2.atm',
    'pixel-round.atm',
  ])('%s opens, explains itself and plays', async (name) => {
    const { listing, performance, song } = await analysedExample(name);
    const note = listing.rows.find(({ offset }) => offset === performance.notes[0].command);
    const editor = await session.open(name);

    await editor.goTo(note.offset);
    const bytes = hexBytes(song.bytes.subarray(note.offset, note.offset + note.size));
    await expect.poll(async () => (await editor.selectedBytes.allTextContents()).join(' ')).toBe(bytes);
    await editor.row(note.offset).locator('.mnemonic').hover();
    await textOf(editor.hover).toContain(note.opcode.doc.split('. ')[0]);

    await editor.button('Play').click();
    await expectPlaying(editor);
    await editor.view.locator('.list .row.lit').first().waitFor();
    await editor.view.locator('.hex .byte.lit').first().waitFor();
  });
});

describe('the list and the hex', () => {
  it('select a command from one of its bytes, and document that operand', async () => {
    const { listing } = await analysedExample('first-light.sseq');
    const tempo = listing.rows.find(({ opcode }) => opcode.mnemonic === 'tempo');
    const editor = await session.open('first-light.sseq');
    await editor.byte(tempo.offset + 1).click();
    await textOf(editor.selectedRows).toContain('112 BPM');
    await editor.byte(tempo.offset + 2).hover();
    await textOf(editor.hover.locator('.focused')).toContain('112');
  });

  it('give documentation to the keyboard, following the selection', async () => {
    const { listing } = await analysedExample('first-light.sseq');
    const editor = await session.open('first-light.sseq');
    await editor.goTo(0);
    await editor.list.press('i');
    const page = editor.view.locator('.documentation-text');
    await textOf(page).toContain(listing.rows[0].opcode.doc);
    await editor.list.press('ArrowDown');
    await textOf(page).toContain(listing.rows[1].opcode.doc);
    await editor.list.press('Escape');
    await page.waitFor({ state: 'detached' });
  });

  it('are never blank for a frame after a jump', async () => {
    const editor = await session.open('first-light.sseq');
    await editor.goTo(0);
    const gap = await editor.list.evaluate(async (list) => {
      list.dispatchEvent(new KeyboardEvent('keydown', { key: 'End', bubbles: true }));
      while (list.scrollTop === 0) await new Promise(requestAnimationFrame);
      const bottoms = [...list.querySelectorAll('.line')].map((line) => line.getBoundingClientRect().bottom);
      return list.getBoundingClientRect().bottom - Math.max(...bottoms);
    });
    expect(gap).toBeLessThan(2);
  });

  it('keep their place when the hex gets narrower', async () => {
    const editor = await session.open('first-light.sseq');
    const hexPane = editor.view.getByRole('grid', { name: 'Bytes' });
    const firstByte = () =>
      hexPane.evaluate((pane) => {
        const { top } = pane.getBoundingClientRect();
        const bytes = [...pane.querySelectorAll('.byte')];
        return Number(bytes.find((byte) => byte.getBoundingClientRect().top >= top - 1)?.dataset.byte);
      });
    await editor.byte(0).waitFor();
    await hexPane.evaluate((pane) => (pane.scrollTop = 32 * 20));
    await expect.poll(firstByte).toBe(256);
    const splitter = editor.view.getByRole('separator', { name: 'Resize the hex' });
    for (let step = 0; step < 4; step++) await splitter.press('ArrowRight');
    await expect.poll(() => hexPane.getByRole('row').first().getByRole('gridcell').count()).toBe(4);
    expect(await firstByte()).toBe(256);
    await splitter.dblclick();
  });

  it('follow a call and come back', async () => {
    const { listing } = await analysedExample('first-light.sseq');
    const call = listing.rows.find(({ opcode }) => opcode.mnemonic === 'call');
    const editor = await session.open('first-light.sseq');
    await editor.goTo(call.offset);
    await editor.row(call.offset).locator('.operand').click();
    await textOf(editor.selectedRows).toContain(hex(call.targets[0], 4));
    await editor.list.press('Backspace');
    await textOf(editor.selectedRows).toContain(hex(call.offset, 4));
  });

  it('find text, an opcode and bytes', async () => {
    const editor = await session.open('first-light.sseq');
    await editor.list.press('ControlOrMeta+f');
    for (const query of ['112 bpm', 'E1', 'e1 70 00']) {
      await editor.view.locator('[data-focus=find]:focus').fill(query);
      await textOf(editor.view.locator('.match-count')).toMatch(/^1 of/);
      await textOf(editor.selectedRows).toContain('tempo 112');
    }
  });

  it('filter by track, and copy commands or bytes', async () => {
    const { listing } = await analysedExample('first-light.sseq');
    const own = listing.rows.filter(({ tracks }) => tracks & (1 << 2));
    const editor = await session.open('first-light.sseq');
    await editor.view.getByLabel('Filter by track').selectOption('2');
    await editor.row(own[0].offset).click();
    await editor.list.press('Shift+ArrowDown');
    expect(await editor.row(0).count()).toBe(0);
    await editor.list.press('ControlOrMeta+c');
    await expect.poll(clipboard).toBe(
      own
        .slice(0, 2)
        .map(({ opcode, values }) => `${opcode.mnemonic} ${values}`)
        .join('\n'),
    );
    await editor.byte(own[0].offset).click();
    await session.workbench.page.keyboard.press('ControlOrMeta+c');
    await expect.poll(clipboard).toBe(hex(FIRST_LIGHT[own[0].offset], 2));
  });

  it('give every control a name and a tooltip', async () => {
    const editor = await session.open('sound_data.sdat');
    const controls = editor.view.locator(
      '.editor :is(button, input, select, vscode-button, [role=slider], [role=separator])',
    );
    const described = await controls.evaluateAll((all) =>
      all
        .filter((control) => control.getRootNode() === document)
        .map((control) => [
          control.ariaLabel || control.textContent,
          control.closest('[title]')?.title,
          control.outerHTML,
        ]),
    );
    expect(described.length).toBeGreaterThan(30);
    expect(described.filter(([name, tooltip]) => !name || !tooltip)).toEqual([]);
  });
});

describe('bad files', () => {
  it('list what is left of a cut file, with problems that lead to their rows', async () => {
    const editor = await session.open('a-cut.sseq');
    await editor.list.getByText('112 BPM').waitFor();
    const problem = editor.view.locator('button.problem').first();
    const [, offset] = /0x(\w{4})/.exec(await problem.textContent());
    await problem.click();
    await textOf(editor.selectedRows).toContain(offset);
    await editor.selectedRows.locator('.gutter .codicon').waitFor();
  });

  it('say that a file is empty', async () => {
    const editor = await session.open('a-empty.sseq');
    await textOf(editor.view.locator('.problems')).toContain('empty');
  });

  it('play on when one track loops without a wait', async () => {
    const editor = await session.open('a-spin.sseq');
    await textOf(editor.view.locator('.problems')).toMatch(/wait/);
    await editor.button('Play').click();
    await expectPlaying(editor);
  });
});
