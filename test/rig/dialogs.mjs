const PALETTE_MS = 10_000;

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
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { hasText: text }).first();
  }

  /** Chooses a row of the quick pick with this title. Typing brings rows into a list that draws only some. */
  async pick(title, text) {
    await this.titled(title);
    await this.box.fill(text);
    await this.row(text).click();
  }

  async enter(title, text) {
    await this.titled(title);
    await this.box.fill(text);
    await this.box.press('Enter');
  }

  /** Answers a file dialog. With no path, takes what it offers. Returns what that was. */
  async file(title, path) {
    await this.titled(title);
    await this.page.locator('.quick-input-progress:not(.active)').waitFor({ state: 'attached' });
    await this.row('').waitFor();
    const offered = await this.box.inputValue();
    if (path !== undefined) await this.box.fill(path);
    await this.page.locator('.quick-input-action .monaco-button:visible').first().click();
    return offered;
  }

  notification(text) {
    return this.page.locator('.notification-toast', { hasText: text }).first();
  }

  /** A webview that is handed the focus takes it a moment later, which closes the palette. */
  async clearNotifications() {
    for (let attempt = 0; attempt < 5; attempt++) {
      await this.page.locator('.command-center-center').click();
      try {
        await this.box.fill('>Notifications: Clear All Notifications', { timeout: PALETTE_MS });
        return await this.row('Clear All Notifications').click({ timeout: PALETTE_MS });
      } catch (error) {
        if (error.name !== 'TimeoutError') throw error;
      }
    }
    throw new Error('The command palette would not stay open.');
  }

  /** Right-clicks the last of these files, with all of them selected, and chooses from the menu. */
  async explorerMenu(names, title) {
    await this.page.locator('.explorer-folders-view .monaco-list').press('Escape');
    for (const name of names) {
      await this.workbench.explorerItem(name).click({ modifiers: ['ControlOrMeta'] });
    }
    await this.workbench.explorerItem(names.at(-1)).click({ button: 'right' });
    const item = this.page.getByRole('menuitem', { name: title });
    await item.hover();
    await this.page.keyboard.press('Enter');
  }
}
