import * as v from 'valibot';
import * as vscode from 'vscode';
import { chooseSong } from '../../core/files/choose-song';
import { InputError } from '../../core/model/diagnostic';
import { NO_STEERING, type Steering } from '../../core/model/song';
import { Vocabulary } from '../../core/song/debug/vocabulary';
import { preview } from '../commands/assembly';
import { isAssembly } from '../commands/subject';
import type { Page } from '../editor/page';
import type { Pages } from '../editor/pages';
import type { Shown } from '../editor/presenter';
import { openInEditor, VIEW_TYPES } from '../editor/view-types';
import { isSameUri, nameOf } from '../files/disk';
import type { Services } from '../services';
import { TextSongFile } from '../text/text-song-file';
import { viewUriOf } from '../text/view-uri';
import { PageDebuggee } from './page-debuggee';
import { needsMirror, uriOf } from './sources';

const LONGEST_OPENING_MS = 60_000;

const whole = v.pipe(v.number(), v.safeInteger());
const configurationSchema = v.object({
  program: v.string(),
  song: v.optional(v.pipe(v.union([v.string(), whole]), v.transform(String))),
  variables: v.optional(v.record(v.string(), whole)),
  seed: v.optional(v.pipe(whole, v.minValue(0), v.maxValue(0xffffffff))),
});
type Configuration = v.InferOutput<typeof configurationSchema>;

/** A page, once it shows a song or the reason why it cannot. */
function pageAt(pages: Pages, isWanted: (page: Page) => boolean): Promise<Page> {
  const page = [pages.active, ...pages.all].find((each) => each?.hasPresented && isWanted(each));
  if (page) return Promise.resolve(page);
  return new Promise((resolve, reject) => {
    const subscription = pages.onDidShow((shown) => {
      if (!isWanted(shown)) return;
      subscription.dispose();
      clearTimeout(timer);
      resolve(shown);
    });
    const timer = setTimeout(() => {
      subscription.dispose();
      reject(new InputError('The song did not open.'));
    }, LONGEST_OPENING_MS);
  });
}

async function openPage(services: Services, uri: vscode.Uri): Promise<Page> {
  const { pages } = services;
  const hasUri = ({ file }: Page): boolean => isSameUri(file.uri, uri);
  const open = pages.all.find(hasUri)?.file;
  if (open instanceof TextSongFile && open.assembly) return openPage(services, open.assembly.uri);
  if (!open && isAssembly(uri)) {
    await preview(services, uri);
    return pageAt(pages, ({ file }) => isSameUri(file.uri, viewUriOf({ source: uri })));
  }
  if (!open) {
    await vscode.workspace.fs.stat(uri).then(undefined, () => {
      throw new InputError(`There is no file ${vscode.workspace.asRelativePath(uri)}.`);
    });
    await openInEditor(uri);
  }
  return pageAt(pages, hasUri);
}

async function mirrorOf(pages: Pages, page: Page): Promise<Page> {
  const uri = viewUriOf({ source: page.file.location, isMirror: true });
  await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPES.textView, { preview: false });
  return pageAt(pages, ({ file }) => isSameUri(file.uri, uri));
}

function shownOn({ shown, file }: Page): Shown {
  if (file.stale) throw new InputError(`${file.name} has an error. ${file.stale}`);
  if (shown) return shown;
  throw new InputError(
    file.archive
      ? `${file.name} has no song to debug here.`
      : `${file.failure.title}. ${file.failure.detail}`,
  );
}

/** Variables go by name, or by number as on the command line. */
function steered(own: Steering, { variables = {}, seed = own.seed }: Configuration, shown: Shown): Steering {
  const vocabulary = new Vocabulary(shown.song, shown.analysis);
  const values = Object.entries(variables).map(([name, value]) => {
    const variable = vocabulary.variableNamed(/^\d+$/.test(name) ? `var${name}` : name);
    if (!variable) throw new InputError(`The song does not use the variable ${name}.`);
    const { index, min, max } = variable;
    if (value < min || value > max)
      throw new InputError(`${name} takes a whole number from ${min} to ${max}.`);
    return [index, value] as const;
  });
  return { ...own, seed, variables: { ...own.variables, ...Object.fromEntries(values) } };
}

/** Shows the song of a launch configuration, as that sets it up. What it leaves out stays as the page has it. */
export async function openDebuggee(services: Services, given: unknown): Promise<PageDebuggee> {
  const parsed = v.safeParse(configurationSchema, given);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new InputError(
      `"${v.getDotPath(issue) ?? ''}" is wrong in the launch configuration. ${issue.message}.`,
    );
  }
  const { pages } = services;
  const configuration = parsed.output;
  const uri = uriOf(configuration.program);
  const opened = await openPage(services, uri);
  const { archive, failure } = opened.file;
  if (!archive) throw new InputError(`${nameOf(uri)} cannot be debugged. ${failure.detail}`);
  const { id } = chooseSong(archive, configuration.song ?? opened.entry?.id);
  const page = needsMirror(pages, opened) ? await mirrorOf(pages, opened) : opened;
  PageDebuggee.endOn(page);

  const own = id === opened.entry?.id ? opened.steering : NO_STEERING;
  await page.direct(id, own);
  if (configuration.variables || configuration.seed !== undefined)
    await page.direct(id, steered(own, configuration, shownOn(page)));
  return new PageDebuggee(pages, page, shownOn(page), own);
}
