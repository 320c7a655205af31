import * as vscode from 'vscode';
import { once } from '../../core/base/cache';
import { messageOf } from '../../core/model/diagnostic';
import type { Page } from '../editor/page';
import { nameOf } from '../files/disk';
import { explain, notify, reportingErrors } from '../notify';
import type { Services } from '../services';
import type { Adapter } from './adapter';

const TYPE = 'bytescore';

/** The tab of the active song, or the active text. */
function activeUri({ pages }: Services): vscode.Uri | undefined {
  const text = vscode.window.activeTextEditor?.document;
  return pages.active?.file.uri ?? (text?.languageId === 'bytescore-asm' ? text.uri : undefined);
}

/** Fills in what a launch configuration leaves out, which for F5 without a launch file is everything. */
function completed(
  services: Services,
  given: Partial<vscode.DebugConfiguration>,
  uri = activeUri(services),
): vscode.DebugConfiguration | undefined {
  if (given.program === undefined && !uri) {
    notify(
      'error',
      'Open a song or assembly text to debug, or name one as "program" in the launch configuration.',
    );
    return undefined;
  }
  const name = uri ? nameOf(uri) : 'Song';
  // The Debug Console would take half of the list's room.
  const defaults = {
    type: TYPE,
    request: 'launch',
    name,
    program: uri?.toString(),
    internalConsoleOptions: 'neverOpen',
  };
  return { ...defaults, ...given };
}

/** A relative path counts from the workspace folder, and so does its URI on the web. */
function located(
  folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
): vscode.DebugConfiguration {
  const program: unknown = given.program;
  if (!folder || typeof program !== 'string' || /^[a-z][\w+.-]*:/i.test(program)) return given;
  const path = program.replaceAll('\\', '/');
  const uri = path.startsWith('/') ? folder.uri.with({ path }) : vscode.Uri.joinPath(folder.uri, path);
  return { ...given, program: uri.toString() };
}

async function start(services: Services, uri?: vscode.Uri): Promise<void> {
  const configuration = completed(services, {}, uri);
  if (!configuration) return;
  // VS Code itself shows the variables and the stack only once a breakpoint is hit.
  if (vscode.workspace.getConfiguration('debug').get('openDebug') !== 'neverOpen') {
    await vscode.commands.executeCommand('workbench.view.debug');
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
  }
  // The song is debugged as it stands in its editor, so there is no call to save it.
  await vscode.debug.startDebugging(undefined, configuration, { suppressSaveBeforeStart: true });
}

async function createAdapter(services: Services): Promise<vscode.DebugAdapterDescriptor> {
  const [{ Adapter }, { openDebuggee }] = await Promise.all([import('./adapter'), import('./launch')]);
  const sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  const adapter: Adapter = new Adapter({
    send: (message) => sent.fire(message),
    open: (configuration) => openDebuggee(services, configuration),
    explain,
  });
  return new vscode.DebugAdapterInlineImplementation(
    Object.assign(new vscode.Disposable(() => adapter.dispose()), {
      onDidSendMessage: sent.event,
      handleMessage: (message: vscode.DebugProtocolMessage) =>
        void adapter.handleMessage(message as Parameters<Adapter['handleMessage']>[0]),
    }),
  );
}

async function skip(): Promise<void> {
  await vscode.debug.activeDebugSession?.customRequest('skip').then(undefined, (error: unknown) => {
    notify('info', messageOf(error));
  });
}

/** It only registers. Nothing more is loaded until there is a breakpoint or a session. */
export function registerDebugger(services: Services): vscode.Disposable {
  const { pages } = services;
  let isInUse = false;
  const gutters = once(async () => new (await import('./gutter')).Gutters(pages));
  const refresh = (some: readonly Page[]): Promise<void> =>
    reportingErrors(async () => {
      isInUse ||= some.length > 0 && vscode.debug.breakpoints.length > 0;
      if (isInUse) for (const page of some) (await gutters()).refresh(page);
    });

  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor: () => createAdapter(services),
    }),
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfiguration: (_folder, given) => completed(services, given),
      resolveDebugConfigurationWithSubstitutedVariables: located,
    }),
    vscode.commands.registerCommand('bytescore.debug', (uri: unknown) =>
      start(services, uri instanceof vscode.Uri ? uri : undefined),
    ),
    vscode.commands.registerCommand('bytescore.continueSilently', skip),
    vscode.debug.onDidChangeBreakpoints(() => refresh(pages.all)),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      if (item instanceof vscode.DebugStackFrame && item.session.type === TYPE)
        item.session.customRequest('focus', { frameId: item.frameId }).then(undefined, () => undefined);
    }),
    pages.onDidShow((page) => refresh([page])),
    pages.onDidAskDebugger(({ page, event }) =>
      reportingErrors(async () => {
        if (event.type === 'start') await start(services, page.file.uri);
        else if (event.type === 'breakpoint')
          await (await gutters()).change(page, event.offset, event.change);
      }),
    ),
  );
}
