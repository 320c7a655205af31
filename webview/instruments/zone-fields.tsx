import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ZoneField } from '../../core/model/bank-maker';
import { keyName } from '../actions/action';
import { focusOn } from '../state/layout';
import { Link } from '../widgets/link';
import type { Bank } from './bank';
import { askOfBank, unanswered } from './edits';

/** With nothing typed they are the document's, and reach it only from outside a text box. */
const HISTORY_KEYS = ['Ctrl+Z', 'Ctrl+Shift+Z', 'Ctrl+Y'];

interface FieldProps {
  readonly field: ZoneField;
  readonly onChange: (value: number) => void;
}

function Field({ field: { title, value, max }, onChange }: FieldProps): JSX.Element {
  const ref = useRef<HTMLInputElement>(null);
  const isSettled = unanswered.value === 0;
  const restore = (): void => {
    if (ref.current) ref.current.value = String(value);
  };
  // An answer to one step of a held arrow key must not undo the steps that have followed it.
  useLayoutEffect(() => {
    if (isSettled) restore();
  }, [value, isSettled]);
  const handleKey = (event: KeyboardEvent): void => {
    const key = keyName(event);
    if (key === 'Escape') {
      restore();
      event.stopPropagation();
    }
    if (key === 'Escape' || (HISTORY_KEYS.includes(key) && ref.current?.valueAsNumber === value))
      focusOn('piano');
  };
  return (
    <label title={`${title} as the bank stores it, from 0 to ${max}`}>
      <span class="muted">{title}</span>
      <input
        ref={ref}
        type="number"
        min={0}
        max={max}
        onKeyDown={handleKey}
        onChange={({ currentTarget: { valueAsNumber } }) =>
          Number.isFinite(valueAsNumber) ? onChange(valueAsNumber) : restore()
        }
      />
    </label>
  );
}

interface Props {
  readonly bank: Bank;
  readonly program: number;
  /** Any key of the zone. */
  readonly zoneKey: number;
}

/** The numbers that the bank stores for a zone, in a format whose banks can be written. */
export function ZoneFields({ bank: { maker, setUp, editing }, program, zoneKey }: Props): JSX.Element | null {
  if (!maker) return null;
  const fields = editing.zones ? maker.fieldsOf(setUp.bank, program, zoneKey) : [];
  return (
    <div class="zone-fields" role="group" aria-label="The zone’s stored values">
      {fields.map((field) => (
        <Field
          key={`${program} ${zoneKey} ${field.key}`}
          field={field}
          onChange={(value) =>
            askOfBank({ action: 'setZone', program, key: zoneKey, values: { [field.key]: value } })
          }
        />
      ))}
      {editing.isElsewhere ? (
        <Link tooltip={editing.reason ?? ''} onFollow={() => askOfBank({ action: 'openFile' })}>
          Open the bank to edit it
        </Link>
      ) : (
        editing.reason && <span class="muted">{editing.reason}</span>
      )}
    </div>
  );
}
