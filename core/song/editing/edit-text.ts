import { quoted } from '../../base/quoted';
import { sectionAt } from '../../kit/listing/lookup';
import { InputError } from '../../model/diagnostic';
import type { Format } from '../../model/format';
import type { Listing } from '../../model/listing';
import type { Argument, Statement } from '../../model/program';
import { type Problem, ProblemList } from '../assembly/problems';
import { StatementReader } from '../assembly/read-statements';
import { formatIdOf, readSource } from '../assembly/source';
import { labelFinder } from './relabelling';

/** No label of a listing ends so, which keeps the text's own labels apart from those of the file. */
const OWN_LABEL_SUFFIX = ' (new)';

/** The lines of assembly that an edit brings. */
export interface EditText {
  /** Each has its `line`, which is how they are told from the file's own statements. */
  readonly statements: readonly Statement[];
  readonly warnings: readonly string[];
  /** A message about a line, which names it if there are several. */
  about(line: number, message: string): string;
}

/** Throws InputError at the first fault. A label that the text defines hides the file's label of that name. */
export function readEditText(format: Format, listing: Listing, text: string, row: number): EditText {
  const problems = new ProblemList();
  const source = readSource(text, { formats: [format], section: sectionAt(listing, row) }, problems);
  const named = formatIdOf(source.lines) ?? format.id;
  if (named !== format.id) {
    throw new InputError(`This text is for the format ${quoted(named)}, but the file is ${format.name}.`);
  }
  if (source.isRaw) throw new InputError('".raw" is about a whole file, so it cannot be inserted into one.');

  const reader = new StatementReader(format, source.labels, problems);
  const written = reader.read(source.lines);
  const fileLabels = listing.labels.map(({ name }) => name);
  const fileLabel = labelFinder(listing);
  reader.reportUndefinedLabels(fileLabels, (name) => fileLabel(name) !== undefined);

  const about = (line: number, message: string): string =>
    source.lines.length > 1 ? `Line ${line + 1}: ${message}` : message;
  const messagesOf = (wanted: Problem['severity']): string[] =>
    problems
      .sorted()
      .flatMap(({ severity, line, message }) => (severity === wanted ? about(line, message) : []));
  if (problems.errorCount > 0) throw new InputError(messagesOf('error')[0]);
  if (written.length === 0) throw new InputError('The text holds no command.');

  const own = new Set(source.labels.definitions.map(({ id }) => id));
  const bind = (argument: Argument): Argument => {
    const { label } = argument;
    if (label === undefined) return argument;
    return { ...argument, label: own.has(label) ? label + OWN_LABEL_SUFFIX : fileLabel(label)?.name };
  };
  const statements = written.map((each) =>
    each.type === 'label'
      ? { ...each, name: each.name + OWN_LABEL_SUFFIX }
      : { ...each, args: each.args.map(bind) },
  );
  return { statements, warnings: messagesOf('warning'), about };
}
