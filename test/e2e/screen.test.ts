import axe from 'axe-core';
import { describe, expect, it } from 'vitest';
import { assembleText } from '../support/assembly';
import { textOf, useWorkbench } from '../support/workbench';

const BRANCHES = `alloctrack 3
opentrack 1, Bass
Tune:
setvar 0, 1
cmp_eq 0, 0
setvar_if 0, 2
cn4 100, 24
en4 100, 24
jump Tune
Bass:
cn2 100, 24
gn2 100, 24
jump Bass`;
const session = useWorkbench({ files: { 'a-branches.sseq': assembleText(BRANCHES) } });
const press = (keys) => session.workbench.page.keyboard.press(keys);
const rowWith = (editor, text) => editor.list.getByRole('option').filter({ hasText: text });

async function seriousFaults(editor) {
  const frame = await (await editor.view.locator('body').elementHandle()).ownerFrame();
  await frame.evaluate(`globalThis.axe ?? (() => { ${axe.source} })(); undefined`);
  const { violations, passes } = await frame.evaluate(() =>
    globalThis.axe.run({ resultTypes: ['violations'] }),
  );
  expect([...violations, ...passes].map(({ id }) => id)).toContain('color-contrast');
  return violations
    .filter(({ impact }) => impact === 'critical' || impact === 'serious')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

describe('accessibility', () => {
  it.each([
    ['Dark Modern', 'vscode-dark'],
    ['Light Modern', 'vscode-light'],
    ['Dark High Contrast', 'vscode-high-contrast'],
  ])('has no serious fault in %s', async (theme, kind) => {
    const { workbench } = session;
    await workbench.command('Preferences: Color Theme');
    await workbench.pick(theme);
    const editor = await session.open('sound_data.sdat');
    await editor.view.locator(`body.${kind} .track-summary`, { hasText: 'program' }).first().waitFor();
    await editor.goTo(0);
    await press('Shift+PageDown');
    await press('i');
    await editor.view.locator('.documentation-text').waitFor();
    expect(await seriousFaults(editor)).toEqual([]);
    await press('Shift+F10');
    await editor.view.getByRole('menu').waitFor();
    expect(await seriousFaults(editor)).toEqual([]);
  });

  it('goes from pane to pane with one key', async () => {
    const editor = await session.open('sound_data.sdat');
    await editor.roll.waitFor();
    await editor.button('Play').focus();
    const visited = [];
    for (let step = 0; step < 6; step++) {
      await press('F6');
      visited.push(await editor.evaluate(() => document.activeElement.ariaLabel.split('.')[0]));
    }
    expect(visited).toEqual(['Songs', 'Tracks', 'Piano roll', 'Commands', 'Bytes', 'Play']);
  });
});

describe('the list', () => {
  it('tells outcomes, under a hover that takes no click, and warns of an edit that breaks step', async () => {
    const editor = await session.open('a-branches.sseq');
    const conditional = rowWith(editor, 'setvar_if');
    await textOf(conditional).toContain('Skipped');
    await conditional.locator('.mnemonic').hover();
    const [card, row] = [await editor.hover.boundingBox(), await conditional.boundingBox()];
    expect(card.height).toBeLessThan(8 * row.height);
    expect(card.y > row.y + 2 * row.height || card.y + card.height < row.y - 2 * row.height).toBe(true);
    await session.workbench.page.mouse.click(card.x + 10, card.y + 10);
    await editor.selectedRows.waitFor();

    await rowWith(editor, 'gn2').click();
    await editor.type('gn2 100, 29');
    await textOf(editor.view.locator('.notice')).toContain('Track 1 loops after 53 ticks, 5 ticks longer');
  });

  it('keeps its room and its place while the other panes fold away', async () => {
    const { page } = session.workbench;
    const editor = await session.open('sound_data.sdat');
    const usual = page.viewportSize();
    await page.setViewportSize({ width: 1920, height: 1080 });
    await editor.goTo('Track3');
    await editor.selectedRows.waitFor();
    const top = () => editor.list.evaluate((list) => list.scrollTop);
    await expect.poll(top).toBeGreaterThan(1000);
    const before = await top();
    await page.setViewportSize({ width: 683, height: 384 });
    await editor.roll.waitFor({ state: 'detached' });
    expect(await top()).toBe(before);
    // This is a 1366 by 768 screen at 200%, with the Explorer taking half of it.
    expect((await editor.list.boundingBox()).height).toBeGreaterThanOrEqual(6 * 20);
    await page.setViewportSize(usual);
  });
});
