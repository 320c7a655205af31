import { ATTEMPT, insist } from './insist.mjs';

/** Answers the workbench's quick picks, dialogs and notifications. */
export class Dialogs {
  constructor(workbench) {
    this.workbench = workbench;
    this.page = workbench.page;
    this.box = this.page.locator('.quick-input-box input');
  }

  titled(title) {
    return this.page.locator('.quick-input-title:visible', { hasText: title }).waitFor();
  }

  row(text) {
    return this.workbench.row(text);
  }

  /** A page that takes the focus just after a question opens also takes what is being typed. */
  async type(text) {
    do await this.box.fill(text);
    while ((await this.box.inputValue()) !== text);
  }

  /** Chooses a row of the quick pick with this title. Typing brings rows into a list that draws only some. */
  async pick(title, text) {
    await this.titled(title);
    await this.type(text);
    await this.row(text).click();
  }

  async enter(title, text) {
    await this.titled(title);
    await this.type(text);
    await this.box.press('Enter');
  }

  /** Answers a file dialog. With no path, takes what it offers. Returns what that was. */
  async file(title, path) {
    await this.titled(title);
    // The question before it may have had the same title.
    await this.page.waitForFunction(() =>
      /[\\/]/.test(document.querySelector('.quick-input-box input').value),
    );
    await this.page.locator('.quick-input-progress:not(.active)').waitFor({ state: 'attached' });
    await this.row('').waitFor();
    const offered = await this.box.inputValue();
    const heading = this.page.locator('.quick-input-title:visible');
    const dialog = heading.and(this.page.getByText(await heading.textContent(), { exact: true }));
    // Until the dialog has listed a typed folder, its button only goes there.
    await insist(async () => {
      if (!(await dialog.isVisible())) return;
      if (path !== undefined) await this.box.fill(path, ATTEMPT);
      await this.page.locator('.quick-input-action .monaco-button:visible').first().click(ATTEMPT);
      await dialog.waitFor({ state: 'hidden', ...ATTEMPT });
    });
    return offered;
  }

  notification(text) {
    return this.page.locator('.notification-toast', { hasText: text }).first();
  }

  clearNotifications() {
    return this.workbench.command('Notifications: Clear All Notifications');
  }

  /** Right-clicks the last of these files, with all of them selected, and chooses from the menu. */
  async explorerMenu(names, title) {
    const list = this.page.locator('.explorer-folders-view .monaco-list');
    const item = this.page.getByRole('menuitem', { name: title });
    await insist(async () => {
      await list.press('Escape', ATTEMPT);
      for (const name of names) {
        const row = this.workbench.explorerItem(name);
        await row.click({ modifiers: ['ControlOrMeta'], ...ATTEMPT });
        await row.and(list.locator('[aria-selected=true]')).waitFor(ATTEMPT);
      }
      await this.workbench.explorerItem(names.at(-1)).click({ button: 'right', ...ATTEMPT });
      await item.waitFor(ATTEMPT);
    });
    await item.hover();
    await this.page.keyboard.press('Enter');
  }
}
