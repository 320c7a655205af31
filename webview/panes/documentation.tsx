import type { JSX } from 'preact';
import { documentByte, documentRow, type OperandDocumentation } from '../../core/song/reading/documentation';
import { glanceAt } from '../../core/song/reading/glance';
import { NAVIGATION } from '../actions/navigation-actions';
import { ActionButton } from '../controls';
import { cursorRow, selection } from '../state/selection';
import { offsetText, type Shown } from '../state/song';
import { ByteLayout } from './byte-layout';

function OperandEntry({ operand }: { operand: OperandDocumentation }): JSX.Element {
  const { name, range, storage, doc } = operand;
  return (
    <>
      <dt>{name}</dt>
      <dd>
        {doc} <span class="muted">({[range, storage].filter(Boolean).join('; ')})</span>
      </dd>
    </>
  );
}

function Page({ song: { describer } }: { song: Shown }): JSX.Element {
  const row = cursorRow.value;
  if (!row || !selection.value) return <p class="muted">Select a command to read about it.</p>;
  const { start, end } = selection.value;
  const isOneByte = end - start === 1 && row.size > 1;
  const { title, meaning, doc, operands, quirks } = isOneByte
    ? documentByte(describer, row, start)
    : documentRow(describer, row);
  const { parts, cautions } = glanceAt(describer, row, isOneByte ? { byte: start } : {});
  return (
    <>
      <p>
        <code>{describer.statement(row)}</code> <span class="muted">at 0x{offsetText(row.offset)}:</span>{' '}
        {meaning}
      </p>
      <p>
        <strong>{title}.</strong> {doc}
      </p>
      <ByteLayout parts={parts} />
      <dl>
        {operands.map((operand, index) => (
          <OperandEntry key={index} operand={operand} />
        ))}
      </dl>
      {quirks.map((quirk) => (
        <p key={quirk} class={cautions.includes(quirk) ? 'quirk' : 'quirk background'}>
          {quirk}
        </p>
      ))}
    </>
  );
}

/** All that is known of the selected command. It stands beside the roll, so that it covers no row. */
export function Documentation({ song }: { song: Shown }): JSX.Element {
  return (
    <section class="documentation" aria-label="Documentation">
      <div class="pane-heading">
        <span class="heading">Documentation</span>
        <ActionButton
          action={{
            ...NAVIGATION.documentation,
            title: 'Close the documentation',
            icon: 'close',
            checked: undefined,
          }}
        />
      </div>
      <div class="documentation-text" role="document" aria-live="polite" tabIndex={0} data-pane>
        <Page song={song} />
      </div>
    </section>
  );
}
