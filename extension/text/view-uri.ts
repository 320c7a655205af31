import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError } from '../../core/model/diagnostic';
import { nameOf } from '../files/disk';

const SCHEME = 'bytescore-view';

const subjectSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ source: v.string(), array: v.optional(v.string()) }),
);

/** Assembly text, or with `array` one song of a C source. */
export interface TextSubject {
  readonly source: vscode.Uri;
  readonly array?: string;
}

/** The URI holds all that the view needs, so VS Code restores it after a reload. Its path is the tab's title. */
export function viewUriOf({ source, array }: TextSubject): vscode.Uri {
  const title = array === undefined ? `Preview ${nameOf(source)}` : `${array} in ${nameOf(source)}`;
  const query = JSON.stringify({ source: source.toString(), array });
  return vscode.Uri.from({ scheme: SCHEME, path: `/${title}`, query });
}

export function subjectOf(viewUri: vscode.Uri): TextSubject {
  const parsed = v.safeParse(subjectSchema, viewUri.query);
  if (!parsed.success) throw new InputError('This view does not say which text it shows. Open it again.');
  return { source: vscode.Uri.parse(parsed.output.source), array: parsed.output.array };
}

/** Where text is or will be on disk. An untitled document can have a path that it will be saved to. */
export function locationOfText(source: vscode.Uri): vscode.Uri {
  return source.scheme === 'untitled' && source.path.startsWith('/')
    ? source.with({ scheme: 'file' })
    : source;
}
