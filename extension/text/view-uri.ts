import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError } from '../../core/model/diagnostic';
import { nameOf } from '../files/disk';

const SCHEME = 'bytescore-view';

const aimSchema = v.object({
  format: v.string(),
  archive: v.optional(v.string()),
  song: v.optional(v.string()),
});
/** What a MIDI file is imported as: a format, and if it replaces a song, the URI of the archive and the song's id. */
export type ImportAim = v.InferOutput<typeof aimSchema>;

const subjectSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    source: v.string(),
    array: v.optional(v.string()),
    aim: v.optional(aimSchema),
    isMirror: v.optional(v.boolean()),
  }),
);

/** Assembly text, or with `array` one song of a C source, or with `aim` a MIDI file. */
export interface TextSubject {
  readonly source: vscode.Uri;
  readonly array?: string;
  readonly aim?: ImportAim;
  /** The source is a binary file, and this is the debugger's view of it. */
  readonly isMirror?: boolean;
}

/** The URI holds all that the view needs, so VS Code restores it after a reload. Its path is the tab's title. */
export function viewUriOf({ source, array, aim, isMirror }: TextSubject): vscode.Uri {
  const verb = aim ? 'Import' : isMirror ? 'Debug' : 'Preview';
  const title = array === undefined ? `${verb} ${nameOf(source)}` : `${array} in ${nameOf(source)}`;
  const query = JSON.stringify({ source: source.toString(), array, aim, isMirror });
  return vscode.Uri.from({ scheme: SCHEME, path: `/${title}`, query });
}

export function subjectOf(viewUri: vscode.Uri): TextSubject {
  const parsed = v.safeParse(subjectSchema, viewUri.query);
  if (!parsed.success) throw new InputError('This view does not say which text it shows. Open it again.');
  return { ...parsed.output, source: vscode.Uri.parse(parsed.output.source) };
}

/** Where text is or will be on disk. An untitled document can have a path that it will be saved to. */
export function locationOfText(source: vscode.Uri): vscode.Uri {
  return source.scheme === 'untitled' && source.path.startsWith('/')
    ? source.with({ scheme: 'file' })
    : source;
}
