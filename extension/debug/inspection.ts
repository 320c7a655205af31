// The requests that look at a stopped song, or change its variables.
import type { DebugProtocol as P } from '@vscode/debugprotocol';
import { InputError } from '../../core/model/diagnostic';
import type { Value } from '../../core/song/debug/expression';
import { fieldsOf } from '../../core/song/debug/inspector';
import { type Item, type Place, SCOPES } from '../../core/song/debug/views';
import { fieldName, valueText } from '../../core/song/debug/vocabulary';
import { numberedName } from '../../core/song/trace/effect-text';
import type { Session } from './session';

/** A frame's id is its thread's times this, plus its depth. So it still holds after a variable is set. */
const FRAMES_PER_THREAD = 1024;
const ASSIGNMENT = /^\s*([^\s=!<>]+)\s*=(?!=)(.*)$/s;

export function placeOf(session: Session, frameId?: number): Place {
  const thread =
    frameId === undefined
      ? session.debugger.thread
      : session.threadOf(Math.floor(frameId / FRAMES_PER_THREAD));
  const stack = session.views.stackOf(thread);
  return stack.at((frameId ?? 0) % FRAMES_PER_THREAD) ?? stack[0];
}

function valueOf(session: Session, text: string, frameId?: number): Value {
  const { vocabulary, now, state } = session.debugger;
  return vocabulary.parse(text)({ now, state, place: placeOf(session, frameId) });
}

async function assign(
  session: Session,
  name: string,
  text: string,
  frameId?: number,
): Promise<{ value: string }> {
  await session.setVariable(name, valueOf(session, text, frameId));
  const { vocabulary } = session.debugger;
  const shownName = vocabulary.nameOf(vocabulary.variableNamed(name)?.index ?? 0);
  return { value: session.views.variables().find((item) => item.name === shownName)?.value ?? '' };
}

export function threads(session: Session): P.ThreadsResponse['body'] {
  const { views } = session;
  return {
    threads: views.threads().map((thread) => ({ id: session.idOf(thread), name: views.threadName(thread) })),
  };
}

export function stackTrace(
  session: Session,
  { threadId, startFrame = 0, levels = 0 }: P.StackTraceArguments,
): P.StackTraceResponse['body'] {
  const { source, lines, column = 0 } = session.program;
  const stack = session.views.stackOf(session.threadOf(threadId)).slice(0, FRAMES_PER_THREAD);
  const frames = stack.map(({ name, offset }, depth) => ({
    id: threadId * FRAMES_PER_THREAD + depth,
    name,
    source,
    line: lines.lineOf(offset) + 1,
    column,
  }));
  return {
    stackFrames: frames.slice(startFrame, levels > 0 ? startFrame + levels : undefined),
    totalFrames: frames.length,
  };
}

function itemsOf(session: Session, reference: number): Item[] {
  return session.views.items(
    SCOPES[reference % SCOPES.length],
    placeOf(session, Math.floor(reference / SCOPES.length)),
  );
}

export function scopes(session: Session, { frameId }: P.ScopesArguments): P.ScopesResponse['body'] {
  const all = SCOPES.map((name, at) => ({
    name,
    variablesReference: frameId * SCOPES.length + at,
    expensive: false,
  }));
  return { scopes: all.filter(({ variablesReference }) => itemsOf(session, variablesReference).length > 0) };
}

export function variables(
  session: Session,
  { variablesReference }: P.VariablesArguments,
): P.VariablesResponse['body'] {
  return {
    variables: itemsOf(session, variablesReference).map(({ name, value, expression, isSettable }) => ({
      name,
      value,
      // VS Code dims a value that it cannot tell the type of.
      type: /^[+-]?\d/.test(value) ? 'number' : 'string',
      evaluateName: expression,
      variablesReference: 0,
      presentationHint: isSettable ? undefined : { attributes: ['readOnly'] },
    })),
  };
}

export function setVariable(
  session: Session,
  { variablesReference, name, value }: P.SetVariableArguments,
): Promise<P.SetVariableResponse['body']> {
  return assign(session, name, value, Math.floor(variablesReference / SCOPES.length));
}

export function setExpression(
  session: Session,
  { expression, value, frameId }: P.SetExpressionArguments,
): Promise<P.SetExpressionResponse['body']> {
  return assign(session, expression.trim(), value, frameId);
}

/** Only the debug console can assign: a watch is worked out again at every stop. */
export async function evaluate(
  session: Session,
  { expression, frameId, context }: P.EvaluateArguments,
): Promise<P.EvaluateResponse['body']> {
  const assignment = context === 'repl' ? ASSIGNMENT.exec(expression) : null;
  const result = assignment
    ? (await assign(session, assignment[1], assignment[2], frameId)).value
    : valueText(valueOf(session, expression, frameId));
  return { result, variablesReference: 0 };
}

export function completions(
  session: Session,
  { text, column, frameId }: P.CompletionsArguments,
): P.CompletionsResponse['body'] {
  const { vocabulary, state } = session.debugger;
  const track = /\btrack(\d*)\.\w*$/.exec(text.slice(0, column - 1))?.[1];
  if (track === undefined) return { targets: vocabulary.names.map((label) => ({ label, type: 'variable' })) };
  const fields = fieldsOf(state, track === '' ? placeOf(session, frameId).track : Number(track));
  return { targets: fields.map(([name]) => ({ label: fieldName(name), type: 'field' })) };
}

export function dataBreakpointInfo(
  session: Session,
  { name }: P.DataBreakpointInfoArguments,
): P.DataBreakpointInfoResponse['body'] {
  const variable = session.debugger.vocabulary.variableNamed(name);
  if (!variable) return { dataId: null, description: "Only the song's variables can be watched." };
  return {
    dataId: numberedName(variable.index),
    description: name,
    accessTypes: ['write', 'read', 'readWrite'],
    canPersist: true,
  };
}

export function exceptionInfo(session: Session): P.ExceptionInfoResponse['body'] {
  const { kind, script, reason } = session.debugger.now;
  if (kind !== 'fault') throw new InputError('No track fails here.');
  return {
    exceptionId: `${session.views.threadName(script)} stops`,
    description: reason,
    breakMode: 'always',
  };
}
