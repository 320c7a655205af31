import type { JSX } from 'preact';
import { findingText, isTrouble, outlookOf } from '../../../core/kit/containers/verdicts';
import type { Finding, RecordField, Verdict } from '../../../core/model/records';
import { Icon } from '../../controls';
import { tellHost } from '../../host';
import { notify } from '../../state/notice';
import { record } from '../../state/record';
import { file } from '../../state/song';
import { Section } from '../../widgets/section';

interface FieldProps {
  readonly songId: string;
  readonly field: RecordField;
  readonly isFirst: boolean;
}

function Field({ songId, field, isFirst }: FieldProps): JSX.Element {
  const { key, title, doc, value, text, max, choices } = field;
  const common = {
    disabled: file.value?.readOnly !== undefined,
    'data-focus': isFirst ? 'record' : undefined,
  };
  const change = ({ currentTarget: box }: { currentTarget: { value: string } }): void => {
    const typed = /^(\d+|0x[\da-f]+)$/i.test(box.value.trim()) ? Number(box.value) : NaN;
    if (typed <= max && typed !== value) return tellHost({ type: 'setRecord', songId, key, value: typed });
    if (typed !== value) notify('error', `${title} must be a whole number from 0 to ${max}.`);
    box.value = text;
  };
  return (
    <label class="record-field" title={doc}>
      <span class="clipped">{title}</span>
      {choices ? (
        <select {...common} value={value} onChange={change}>
          {!choices.some((choice) => choice.value === value) && <option value={value}>{text}</option>}
          {choices.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.name}
            </option>
          ))}
        </select>
      ) : (
        <input {...common} type="text" value={text} onChange={change} />
      )}
    </label>
  );
}

function FindingLine({ finding, about }: { finding: Finding; about?: string }): JSX.Element {
  const { severity, certainty } = finding;
  return (
    <li class={isTrouble(finding) ? '' : 'muted'}>
      <Icon name={severity} class={severity} />
      <span>
        {about && `${about}: `}
        {findingText(finding)} <i class="muted">({certainty})</i>
      </span>
    </li>
  );
}

function Outlook({ verdicts }: { verdicts: readonly Verdict[] }): JSX.Element {
  const findings = verdicts.flatMap((verdict) => verdict.findings);
  const outlook = outlookOf({
    ...verdicts[0],
    findings: [...verdicts[0].findings, ...findings.filter(isTrouble)],
  });
  const worst = findings.find(({ severity }) => severity === 'error') ?? findings.find(isTrouble);
  return (
    <>
      {worst && <Icon name={worst.severity} class={worst.severity} />}
      {outlook !== 'unknown' && outlook}
    </>
  );
}

/** How the archive tells the game to play the song, and whether that will work. */
export function SongRecord(): JSX.Element | null {
  if (!file.value?.hasRecords) return null;
  const { songId = '', fields = [], verdicts } = record.value ?? {};
  return (
    <Section
      id="record"
      title="In the game"
      detail={verdicts && <Outlook verdicts={verdicts} />}
      startsFolded
    >
      <div class="record-fields">
        {fields.map((field, index) => (
          <Field key={field.key} songId={songId} field={field} isFirst={index === 0} />
        ))}
      </div>
      <ul class="findings" aria-label="Will it play?">
        {verdicts?.flatMap(({ id, name, findings }) =>
          findings.map((finding) => (
            <FindingLine
              key={id + finding.message}
              finding={finding}
              about={id === songId ? undefined : name}
            />
          )),
        )}
      </ul>
    </Section>
  );
}
