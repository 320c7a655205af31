import * as vscode from 'vscode';
import type { DebugEvent } from '../../core/protocol/debug';
import type { HostAction } from '../../core/protocol/to-host';
import type { SongFile } from '../document/song-file';
import { isSameUri } from '../files/disk';
import { giveWay } from '../timing';
import type { Page } from './page';
import { loadPage } from './page-html';

export interface PageAction {
  readonly page: Page;
  readonly action: HostAction;
}

/** Every open view. */
export class Pages {
  private readonly panels = new Map<Page, vscode.WebviewPanel>();
  private readonly awaitingViews: (() => void)[] = [];
  private readonly acted = new vscode.EventEmitter<PageAction>();
  /** A button or key of a page asks for something that only the host can do. */
  readonly onDidAct = this.acted.event;
  private readonly askedDebugger = new vscode.EventEmitter<{ page: Page; event: DebugEvent }>();
  readonly onDidAskDebugger = this.askedDebugger.event;
  private readonly showed = new vscode.EventEmitter<Page>();
  /** What a page shows may have changed. */
  readonly onDidShow = this.showed.event;
  private readonly closed = new vscode.EventEmitter<Page>();
  readonly onDidClose = this.closed.event;

  constructor(private readonly extensionUri: vscode.Uri) {}

  get active(): Page | undefined {
    return [...this.panels].find(([, panel]) => panel.active)?.[0];
  }

  get all(): Page[] {
    return [...this.panels.keys()];
  }

  /** A view of a file or text, the active one if it is among them. */
  showing(location: vscode.Uri): Page | undefined {
    return [this.active, ...this.panels.keys()].find(
      (page) => page && isSameUri(page.file.location, location),
    );
  }

  /** Call once its editor has been opened, which the workbench reports before the view is made. */
  async whenShowing(location: vscode.Uri): Promise<Page> {
    for (;;) {
      const page = this.showing(location);
      if (page) return page;
      await new Promise<void>((resolve) => this.awaitingViews.push(resolve));
    }
  }

  panelOf(page: Page): vscode.WebviewPanel | undefined {
    return this.panels.get(page);
  }

  async attach(file: SongFile, panel: vscode.WebviewPanel): Promise<void> {
    const { Page } = await import('./page');
    const { webview } = panel;
    const page: Page = new Page(file, {
      post: (message) => void webview.postMessage(message),
      isActive: () => panel.active,
      startedPlaying: () => this.pauseAllBut(page),
      perform: (action) => this.acted.fire({ page, action }),
      askDebugger: (event) => this.askedDebugger.fire({ page, event }),
      showed: () => this.showed.fire(page),
    });
    this.panels.set(page, panel);
    for (const wake of this.awaitingViews.splice(0)) wake();
    const subscriptions = vscode.Disposable.from(
      page,
      webview.onDidReceiveMessage((message) => page.receive(message)),
      panel.onDidChangeViewState(() => this.updateContext()),
      file.onDidChange(() => this.updateContext()),
    );
    panel.onDidDispose(() => {
      this.panels.delete(page);
      subscriptions.dispose();
      this.closed.fire(page);
    });
    loadPage(webview, this.extensionUri, page.family);
    this.updateContext();
    void giveWay().then(() => page.sendOpening());
  }

  private pauseAllBut(playing: Page): void {
    for (const page of this.panels.keys()) if (page !== playing) page.post({ type: 'pause' });
  }

  private updateContext(): void {
    const { members, records } = this.active?.file.archive ?? {};
    void vscode.commands.executeCommand('setContext', 'bytescore.archiveIsActive', members !== undefined);
    void vscode.commands.executeCommand('setContext', 'bytescore.recordsAreActive', records !== undefined);
  }
}
