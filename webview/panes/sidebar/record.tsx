import type { JSX } from 'preact';
import { findingText, isTrouble, overallOutlook } from '../../../core/kit/containers/verdicts';
import type { RecordField, Verdict } from '../../../core/model/records';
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

/** Either those that call for action, or the remarks. All but the first verdict are about something other than the song. */
function Findings({
  verdicts = [],
  troubles,
}: {
  verdicts?: readonly Verdict[];
  troubles: boolean;
}): JSX.Element | null {
  const lines = verdicts.flatMap(({ id, name, findings }, index) =>
    findings
      .filter((finding) => isTrouble(finding) === troubles)
      .map((finding) => (
        <li key={id + finding.message}>
          <Icon name={finding.severity} class={finding.severity} /> {index > 0 && `${name}: `}
          {findingText(finding)} <i class="muted">({finding.certainty})</i>
        </li>
      )),
  );
  return lines.length > 0 ? <ul class={troubles ? 'findings' : 'findings muted'}>{lines}</ul> : null;
}

function Outlook({ verdicts }: { verdicts: readonly Verdict[] }): JSX.Element {
  const findings = verdicts.flatMap((verdict) => verdict.findings);
  const outlook = overallOutlook(verdicts);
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
      <Findings verdicts={verdicts} troubles />
      <div class="record-fields">
        {fields.map((field, index) => (
          <Field key={field.key} songId={songId} field={field} isFirst={index === 0} />
        ))}
      </div>
      <Findings verdicts={verdicts} troubles={false} />
    </Section>
  );
}
