import * as vscode from 'vscode';
import { InputError, messageOf } from '../core/model/diagnostic';
import { Cancelled } from '../core/song/export/job/work';

/** Notifications and progress titles make links of `[text](target)`, and a link can run a command. */
export function plain(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Shows a notification whose buttons are the keys of `actions`. Nothing waits for it to be answered. */
export function notify(
  severity: 'info' | 'warning' | 'error',
  message: string,
  actions: Readonly<Record<string, () => unknown>> = {},
): void {
  const show = {
    info: vscode.window.showInformationMessage,
    warning: vscode.window.showWarningMessage,
    error: vscode.window.showErrorMessage,
  }[severity];
  void show(plain(message), ...Object.keys(actions)).then(async (chosen) => {
    if (chosen !== undefined) await reportingErrors(actions[chosen]);
  });
}

/** What to tell the user of an exception. Only a fault of ours is logged. */
export function explain(error: unknown): string {
  if (error instanceof InputError || error instanceof vscode.FileSystemError) return error.message;
  console.error(error);
  return `Bytescore met an unexpected error: ${messageOf(error)}`;
}

export async function reportingErrors(task: () => unknown): Promise<void> {
  try {
    await task();
  } catch (error) {
    if (!(error instanceof Cancelled)) notify('error', explain(error));
  }
}

/** The answer to a question. Dismissing the question cancels the command that asked it. */
export async function answerTo<Answer>(question: PromiseLike<Answer | undefined>): Promise<Answer> {
  const answer = await question;
  if (answer === undefined) throw new Cancelled();
  return answer;
}
