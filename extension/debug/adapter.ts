import type { DebugProtocol as P } from '@vscode/debugprotocol';
import { InputError } from '../../core/model/diagnostic';
import type { Stride } from '../../core/song/debug/stepping';
import { TaskQueue } from '../timing';
import { refused } from './breakpoint-list';
import type { Debuggee } from './debuggee';
import * as inspection from './inspection';
import { Session } from './session';

const FAULTS = 'faults';

const CAPABILITIES: P.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsStepBack: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsRestartRequest: true,
  supportsExceptionInfoRequest: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.'],
  exceptionBreakpointFilters: [{ filter: FAULTS, label: 'Tracks that fail', default: true }],
};

export interface LaunchArguments extends P.LaunchRequestArguments {
  readonly stopOnEntry?: boolean;
}

export interface AdapterHost {
  send(message: P.ProtocolMessage): void;
  /** Opens the song of a launch configuration. */
  open(configuration: LaunchArguments): Promise<Debuggee>;
  /** What to tell the user of an exception. */
  explain(error: unknown): string;
}

/** A request's arguments are those that the protocol gives it. What it returns is the body of the response. */
type Handler = (session: Session, args: never) => unknown;

/**
 * Speaks the Debug Adapter Protocol. VS Code hands it whole messages, so it needs none of the streams of
 * `@vscode/debugadapter`, which would not load on the web host.
 */
export class Adapter {
  private readonly tasks = new TaskQueue();
  private session: Session | undefined;
  private stopsOnEntry: boolean | undefined;
  private sent = 0;
  private isDisposed = false;
  /** The events of a request, which must follow its response. */
  private held: Omit<P.Event, 'seq'>[] | undefined;

  private readonly handlers: Readonly<Partial<Record<string, Handler>>> = {
    threads: inspection.threads,
    stackTrace: inspection.stackTrace,
    scopes: inspection.scopes,
    variables: inspection.variables,
    setVariable: inspection.setVariable,
    setExpression: inspection.setExpression,
    evaluate: inspection.evaluate,
    completions: inspection.completions,
    dataBreakpointInfo: inspection.dataBreakpointInfo,
    exceptionInfo: inspection.exceptionInfo,
    setBreakpoints,
    setDataBreakpoints,
    setExceptionBreakpoints(session, { filters }: P.SetExceptionBreakpointsArguments) {
      session.debugger.stopsAtFaults = filters.includes(FAULTS);
      session.arm();
    },
    configurationDone: (session) => session.begin(this.stopsOnEntry),
    restart: async (session) => {
      await session.debuggee.setWrites([]);
      session.begin(this.stopsOnEntry);
    },
    continue(session) {
      session.resume();
      return { allThreadsContinued: true };
    },
    pause: (session) => session.pause(),
    next: stepping('over'),
    stepIn: stepping('into'),
    stepOut: stepping('out'),
    stepBack: (session, { threadId }: P.StepBackArguments) =>
      session.stop('step', session.debugger.stepBack(session.threadOf(threadId))),
    reverseContinue: (session) => session.stop('entry', session.debugger.runBackTo(session.debugger.entry)),
    // These two are our own.
    skip(session) {
      if (!session.skip()) throw new InputError('No breakpoint lies ahead, and the song does not end.');
    },
    focus: (session, { frameId }: { frameId: number }) => session.focus(inspection.placeOf(session, frameId)),
  };

  constructor(private readonly host: AdapterHost) {}

  /** Requests are answered one at a time, in order. */
  handleMessage(message: P.ProtocolMessage): Promise<void> {
    return this.tasks.run(() => (message.type === 'request' ? this.answer(message as P.Request) : undefined));
  }

  dispose(): void {
    this.isDisposed = true;
    this.session?.dispose();
  }

  private async answer(request: P.Request): Promise<void> {
    const { command, seq } = request;
    const response = { type: 'response', command, request_seq: seq };
    const held: Omit<P.Event, 'seq'>[] = (this.held = []);
    try {
      this.post({ ...response, success: true, body: await this.perform(request) });
    } catch (error) {
      const message = this.host.explain(error);
      // VS Code fills in braces, so text of the user's travels as a value.
      const details = {
        id: 1,
        format: '{_text}',
        variables: { _text: message },
        showUser: command === 'launch',
      };
      this.post({ ...response, success: false, message, body: { error: details } });
    }
    this.held = undefined;
    for (const event of held) this.post(event);
  }

  private perform({ command, arguments: args = {} }: P.Request): unknown {
    if (command === 'initialize') return CAPABILITIES;
    if (command === 'launch') return this.launch(args as LaunchArguments);
    if (command === 'disconnect') {
      this.dispose();
      return undefined;
    }
    const handler = Object.hasOwn(this.handlers, command) ? this.handlers[command] : undefined;
    if (!handler) throw new InputError(`The debugger does not support "${command}".`);
    if (!this.session) throw new InputError('No song has been launched.');
    return handler(this.session, args as never);
  }

  private async launch(args: LaunchArguments): Promise<void> {
    const debuggee = await this.host.open(args);
    if (this.isDisposed) {
      debuggee.release();
      return;
    }
    this.session = new Session(debuggee, (event, body) => this.sendEvent(event, body), args.noDebug);
    this.stopsOnEntry = args.noDebug ? false : args.stopOnEntry;
    this.sendEvent('initialized');
  }

  private sendEvent(event: string, body?: object): void {
    const message = { type: 'event', event, body };
    if (this.held) this.held.push(message);
    else this.post(message);
  }

  private post(message: Omit<P.Event, 'seq'> | Omit<P.Response, 'seq'>): void {
    this.host.send({ ...message, seq: ++this.sent });
  }
}

function stepping(stride: Stride): Handler {
  return (session, { threadId }: P.NextArguments) =>
    session.stop('step', session.debugger.step(session.threadOf(threadId), stride));
}

function setBreakpoints(
  session: Session,
  { source, breakpoints: wanted = [] }: P.SetBreakpointsArguments,
): P.SetBreakpointsResponse['body'] {
  if (!session.debuggee.isSource(source.path ?? ''))
    return { breakpoints: wanted.map(() => refused('It is not in the song that is being debugged.')) };
  return armed(
    session,
    session.breakpoints.setOnCommands(wanted, session.program, session.debugger.vocabulary),
  );
}

function setDataBreakpoints(
  session: Session,
  { breakpoints }: P.SetDataBreakpointsArguments,
): P.SetDataBreakpointsResponse['body'] {
  return armed(session, session.breakpoints.setOnVariables(breakpoints, session.debugger.vocabulary));
}

/** A breakpoint that is ignored for its terms would otherwise only turn grey. */
function armed(session: Session, breakpoints: P.Breakpoint[]): { breakpoints: P.Breakpoint[] } {
  for (const { reason, message = '' } of breakpoints) {
    if (reason === 'failed') session.say(`A breakpoint is ignored. ${message}`, 'important');
  }
  session.arm();
  return { breakpoints };
}
