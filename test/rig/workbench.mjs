import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { launchBrowser } from './browser.mjs';
import { ATTEMPT, insist } from './insist.mjs';
import { CACHE, ROOT } from './project.mjs';
import { examplesWorkspace, startServer } from './server.mjs';

const PATIENCE_MS = 60_000;

export function scratchFolder() {
  return realpathSync(mkdtempSync(path.join(tmpdir(), 'bytescore-')));
}

/** Drives the workbench in a page as a user would. */
export class Workbench {
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE_MS);
    this.webviews = page.locator('iframe.webview.ready:visible');
    /** The page of the editor in view. */
    this.view = this.webviews.last().contentFrame().frameLocator('#active-frame');
  }

  async load(url) {
    await (url ? this.page.goto(url) : this.page.reload());
    await this.waitForExtensions();
  }

  async waitForExtensions() {
    await this.page.waitForFunction(() => performance.getEntriesByName('code/didLoadExtensions').length);
  }

  explorerItem(name) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** The Explorer hands its rows to other files whenever one appears, so a click can land on a neighbour. */
  openTab(name) {
    return insist(async () => {
      await this.explorerItem(name).dblclick(ATTEMPT);
      await this.page.locator('.tab.active', { hasText: name }).first().waitFor(ATTEMPT);
    });
  }

  /** Opens a file of the workspace's top folder in our editor, and returns its page. */
  async open(name) {
    const placeholder = this.page.locator('.monaco-editor-pane-placeholder:visible');
    for (let attempt = 0; attempt < 5; attempt++) {
      await this.openTab(name);
      await this.webviews.or(placeholder).first().waitFor();
      if ((await placeholder.count()) === 0) break;
      // Opened before our editor was registered, a file gets the binary placeholder and keeps it.
      await this.page.locator('.tab.active .tab-actions a').click();
    }
    await this.view.locator('.editor, .failure').first().waitFor();
    return this.view;
  }

  async openText(name) {
    await this.openTab(name);
    await this.page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
  }

  /** The first row of the open quick pick that has this text. */
  row(text) {
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { hasText: text }).first();
  }

  pick(text) {
    return this.row(text).click();
  }

  /** A webview that is handed the focus takes it a moment later, which closes the palette. */
  async command(title) {
    const box = this.page.locator('.quick-input-box input');
    await insist(async () => {
      if (await box.isVisible()) await box.press('Escape', ATTEMPT);
      await this.page.locator('.command-center-center').click(ATTEMPT);
      await box.fill(`>${title}`, ATTEMPT);
      await this.row(title).click(ATTEMPT);
    });
  }

  async waitForDirty(dirty) {
    await this.page
      .locator(dirty ? '.tab.active.dirty' : '.tab.active:not(.dirty)')
      .first()
      .waitFor();
  }

  async closeEditors() {
    const tabs = this.page.locator('.tab');
    const count = await tabs.count();
    if (count === 1) await tabs.locator('.tab-actions a').click();
    if (count > 1) await this.command('View: Close All Editors');
    await tabs.first().waitFor({ state: 'detached' });
  }

  /** Closes all editors, and drops what is unsaved in them. */
  async discardEditors() {
    const tabs = this.page.locator('.tab');
    while ((await this.page.locator('.tab.dirty').count()) > 0) {
      const count = await tabs.count();
      await this.command('View: Revert and Close Editor');
      await tabs.nth(count - 1).waitFor({ state: 'detached' });
    }
    await this.closeEditors();
  }

  /** As the user would, so that the workbench stores its state first. */
  async reload() {
    const navigated = this.page.waitForEvent('load');
    await this.command('Developer: Reload Window');
    await navigated;
    await this.waitForExtensions();
  }

  /** Saves a picture in .vscode-test/screenshots and returns its path. */
  async screenshot(name) {
    const file = path.join(CACHE, 'screenshots', `${name}.png`);
    mkdirSync(path.dirname(file), { recursive: true });
    await this.page.screenshot({ path: file });
    return file;
  }
}

/**
 * A fresh profile and a scratch copy of the examples, with `vsix` installed or else this checkout's dist/ loaded.
 * `files` adds to the workspace, by name. `trust` leaves workspace trust on, so that the folder is untrusted.
 */
export async function startWorkbench({
  vsix,
  files = {},
  settings,
  trust,
  release,
  viewport = { width: 1440, height: 900 },
} = {}) {
  const home = scratchFolder();
  const workspace = examplesWorkspace(home);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(workspace, name)), { recursive: true });
    writeFileSync(path.join(workspace, name), content);
  }
  const server = await startServer({ home, vsix, settings, trust, release });
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  const workbench = Object.assign(new Workbench(page), {
    workspace,
    pathOf: (name) => path.join(workspace, name),
    /** Resolves once an editor of ours has written a backup of unsaved work. */
    async waitForBackup() {
      const isOurs = (entry) =>
        entry.isFile() && /workspaceStorage.*bytescore\.bytescore/.test(entry.parentPath);
      while (!readdirSync(home, { recursive: true, withFileTypes: true }).some(isOurs)) await delay(200);
      // The workbench then notes the backup in the browser's own storage, out of our sight.
      await delay(2000);
    },
    async stop() {
      await browser.close();
      server.stop();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  });
  await workbench.load(server.urlOf(workspace, vsix ? {} : { extensionDevelopmentPath: server.uriOf(ROOT) }));
  return workbench;
}
