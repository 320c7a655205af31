import * as vscode from 'vscode';
import type { Listing } from '../../core/model/listing';
import type { BreakpointChange, BreakpointMark } from '../../core/protocol/debug';
import { faultOfTerms, type Terms } from '../../core/song/debug/breakpoints';
import { Vocabulary } from '../../core/song/debug/vocabulary';
import { counterpartFinder } from '../../core/song/reading/counterpart';
import { askForText } from '../commands/ask';
import type { Page } from '../editor/page';
import type { Pages } from '../editor/pages';
import type { Shown } from '../editor/presenter';
import { breakpointsIn, type Source, sourceOf } from './sources';

type Settings = Terms & { readonly enabled?: boolean };

const QUESTIONS: Readonly<Record<keyof Terms, { title: string; prompt: string; placeHolder: string }>> = {
  condition: {
    title: 'Condition',
    prompt: 'Stop only when this is true.',
    placeHolder: 'var0 == 2 && bar >= 9',
  },
  hitCondition: {
    title: 'Hit count',
    prompt: "Stop only at this count, from the song's start: 3, or >= 3, or % 4 for every fourth.",
    placeHolder: '3',
  },
  logMessage: {
    title: 'Log message',
    prompt: 'Write this to the Debug Console and play on. Expressions go in braces.',
    placeHolder: 'var0 is {var0} at tick {tick}',
  },
};

function breakpointAt({ uri, column }: Source, line: number, settings: Settings): vscode.SourceBreakpoint {
  const location = new vscode.Location(uri, new vscode.Position(line, (column ?? 1) - 1));
  const { enabled, condition, hitCondition, logMessage } = settings;
  return new vscode.SourceBreakpoint(location, enabled, condition, hitCondition, logMessage);
}

const lineOf = ({ location }: vscode.SourceBreakpoint): number => location.range.start.line;

function markOf(offset: number, breakpoint: vscode.Breakpoint): BreakpointMark {
  const { enabled, condition, hitCondition, logMessage } = breakpoint;
  const terms = [
    condition && `Condition: ${condition}`,
    hitCondition && `Hit count: ${hitCondition}`,
    logMessage && `Log message: ${logMessage}`,
  ].filter(Boolean);
  const kind = logMessage ? 'log' : terms.length > 0 ? 'conditional' : 'plain';
  return {
    offset,
    kind,
    isEnabled: enabled,
    tooltip: [enabled ? 'Breakpoint' : 'Disabled breakpoint', ...terms].join('\n'),
  };
}

/** Shows VS Code's breakpoints in the lists of pages, and changes them for the pages. */
export class Gutters {
  /** By URI and column, for binary songs with breakpoints: the listing whose rows their lines count. */
  private readonly listings = new Map<string, Listing>();

  constructor(private readonly pages: Pages) {}

  /** Call it when a page's song or any breakpoint has changed. */
  refresh(page: Page): void {
    const { shown } = page;
    if (!shown) return;
    const source = sourceOf(this.pages, page, shown);
    if (!source.isText) this.followEdit(page, source, shown);
    const marks = breakpointsIn(source).flatMap((breakpoint) => {
      const row = source.lines.commandAt(lineOf(breakpoint));
      return row ? markOf(row.offset, breakpoint) : [];
    });
    page.post({ type: 'breakpoints', marks });
  }

  async change(page: Page, offset: number, change: BreakpointChange): Promise<void> {
    const { shown } = page;
    if (!shown) return;
    const source = sourceOf(this.pages, page, shown);
    const present = breakpointsIn(source).filter(
      (each) => source.lines.commandAt(lineOf(each))?.offset === offset,
    );
    const { enabled = true, condition, hitCondition, logMessage } = present.at(0) ?? {};
    const settings = { enabled, condition, hitCondition, logMessage };
    if (change === 'enable') settings.enabled = !enabled;
    else if (change !== 'toggle') {
      const vocabulary = new Vocabulary(shown.song, shown.analysis);
      const validateInput = (text: string): string | undefined =>
        faultOfTerms({ [change]: text }, vocabulary);
      const answer = await askForText({ ...QUESTIONS[change], value: settings[change], validateInput });
      settings[change] = answer.trim() || undefined;
    }
    vscode.debug.removeBreakpoints(present);
    if (change === 'toggle' && present.length > 0) return;
    vscode.debug.addBreakpoints([breakpointAt(source, source.lines.lineOf(offset), settings)]);
  }

  /** VS Code itself moves the breakpoints of a text. */
  private followEdit(page: Page, source: Source, shown: Shown): void {
    // A view that lags behind the file must not move them back.
    if (shown.archive !== page.file.archive) return;
    const key = `${source.column ?? 0} ${source.uri.toString()}`;
    const before = this.listings.get(key);
    if (breakpointsIn(source).length > 0) this.listings.set(key, shown.listing);
    else this.listings.delete(key);
    if (!before || before === shown.listing) return;
    const counterpartOf = counterpartFinder(before, shown.listing);
    const all = breakpointsIn(source).filter((each) => lineOf(each) < before.rows.length);
    if (all.every((each) => counterpartOf(lineOf(each)) === lineOf(each))) return;
    const byLine = new Map(all.map((each) => [counterpartOf(lineOf(each)), each]));
    vscode.debug.removeBreakpoints(all);
    vscode.debug.addBreakpoints(Array.from(byLine, ([line, each]) => breakpointAt(source, line, each)));
  }
}
