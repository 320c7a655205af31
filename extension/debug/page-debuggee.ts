import * as vscode from 'vscode';
import type { Steering } from '../../core/model/song';
import type { GameWrite } from '../../core/model/trace';
import type { DebugView } from '../../core/protocol/debug';
import type { Page } from '../editor/page';
import type { Pages } from '../editor/pages';
import type { Shown } from '../editor/presenter';
import { isSameUri } from '../files/disk';
import type { Debuggee, DebuggeeListener, Program } from './debuggee';
import { pathOf, sourceOf, uriOf } from './sources';

const debuggees = new WeakMap<Page, PageDebuggee>();

/** The song on a page, for as long as the page shows it. A page has one debugger at a time. */
export class PageDebuggee implements Debuggee {
  program: Program;
  listener?: DebuggeeListener;
  private readonly songId: string;
  private readonly steering: Steering;
  private readonly subscriptions: vscode.Disposable;

  /** `ownSteering` is what the page had before a launch configuration changed it. */
  constructor(
    private readonly pages: Pages,
    private readonly page: Page,
    shown: Shown,
    private readonly ownSteering: Steering,
  ) {
    debuggees.set(page, this);
    this.songId = shown.entry.id;
    this.steering = page.steering;
    this.program = this.programOf(shown);
    this.subscriptions = vscode.Disposable.from(
      pages.onDidShow((each) => each === page && this.follow()),
      pages.onDidClose((each) => each === page && this.listener?.closed()),
      pages.onDidAskDebugger(({ page: each, event }) => {
        if (each === page && event.type !== 'start' && event.type !== 'breakpoint')
          this.listener?.transport(event);
      }),
    );
  }

  static endOn(page: Page): void {
    debuggees.get(page)?.listener?.closed();
  }

  isSource(path: string): boolean {
    return isSameUri(uriOf(path), uriOf(this.program.source.path));
  }

  setWrites(writes: readonly GameWrite[]): Promise<void> {
    return this.page.direct(this.songId, this.page.steering, writes);
  }

  show(view: DebugView): void {
    this.page.post({ type: 'debug', view });
  }

  release(): void {
    const { page, songId } = this;
    if (debuggees.get(page) !== this) return;
    debuggees.delete(page);
    this.subscriptions.dispose();
    page.post({ type: 'debug' });
    const steering = page.steering === this.steering ? this.ownSteering : page.steering;
    const isAltered = steering !== page.steering || Boolean(this.program.song.writes?.length);
    if (isAltered && page.entry?.id === songId) void page.direct(songId, steering);
  }

  private follow(): void {
    const { shown } = this.page;
    if (shown?.entry.id !== this.songId) return this.listener?.closed();
    this.program = this.programOf(shown);
    this.listener?.changed();
  }

  private programOf(shown: Shown): Program {
    const { uri, ...places } = sourceOf(this.pages, this.page, shown);
    const { song, analysis, entry, archive } = shown;
    const name = archive.songs.length > 1 ? entry.name : this.page.file.name;
    return { song, analysis, ...places, source: { name, path: pathOf(uri) } };
  }
}
