import type { JSX, TargetedEvent } from 'preact';
import { clamp } from '../../../core/base/numbers';
import { noteName } from '../../../core/kit/listing/music-terms';
import type { ImportView, NamedUse, PartView } from '../../../core/protocol/import-view';
import { consume, keyName } from '../../actions/action';
import { Select } from '../../controls';

const MIDI_KEYS = Array.from({ length: 128 }, (_, key) => key);

interface CheckProps {
  readonly label: string;
  readonly checked: boolean;
  readonly onChange: (checked: boolean) => void;
}

export function Check({ label, checked, onChange }: CheckProps): JSX.Element {
  return (
    <input
      type="checkbox"
      aria-label={label}
      title={label}
      checked={checked}
      onChange={(event) => onChange(event.currentTarget.checked)}
    />
  );
}

interface NumberProps {
  readonly label: string;
  readonly value: number;
  readonly range: readonly [min: number, max: number];
  readonly step?: number;
  readonly onChange: (value: number) => void;
}

export function NumberField({ label, value, range: [min, max], step, onChange }: NumberProps): JSX.Element {
  const take = ({ currentTarget: box }: TargetedEvent<HTMLInputElement>): void => {
    const typed = Number.isNaN(box.valueAsNumber) ? value : clamp(Math.round(box.valueAsNumber), min, max);
    box.value = String(typed);
    if (typed !== value) onChange(typed);
  };
  return (
    <input
      type="number"
      aria-label={label}
      title={label}
      ref={showing(value)}
      min={min}
      max={max}
      step={step}
      onChange={take}
    />
  );
}

/** Leaves what is being typed alone, however often the table is drawn. */
const showing = (value: number) => (box: HTMLInputElement | null) => {
  if (box && box !== document.activeElement) box.value = String(value);
};

const STEPS: Readonly<Partial<Record<string, number>>> = { Up: -1, Down: 1 };

/** The arrow keys change it at once, so that each option is heard. On macOS they would only open its list. */
function SteppedSelect(props: Parameters<typeof Select>[0]): JSX.Element {
  const { options, value, onChange } = props;
  const step = (event: KeyboardEvent): void => {
    const by = STEPS[keyName(event)];
    if (by === undefined) return;
    consume(event);
    const { id } =
      options[clamp(options.findIndex((option) => option.id === value) + by, 0, options.length - 1)];
    if (id !== value) onChange(id);
  };
  return (
    <div onKeyDown={step}>
      <Select {...props} />
    </div>
  );
}

interface ChoiceProps {
  readonly view: ImportView;
  readonly label: string;
  readonly value: number;
  readonly onChange: (value: number) => void;
}

export function ProgramField({
  view,
  part,
  label,
  value,
  onChange,
}: ChoiceProps & { part: PartView }): JSX.Element {
  const offered = view.programs.filter(({ isKit = part.drums }) => isKit === part.drums);
  const options = offered.map(({ program, label }) => ({ id: String(program), name: label }));
  if (!offered.some(({ program }) => program === value))
    options.unshift({ id: String(value), name: `${value} · not in the bank` });
  return (
    <SteppedSelect
      label={label}
      tooltip={`${label}. The arrow keys try each in turn.`}
      value={String(value)}
      options={options}
      onChange={(id) => onChange(Number(id))}
    />
  );
}

/** It offers the keys that the drum's instrument has a sound for. */
export function KeyField({
  view,
  use,
  label,
  value,
  onChange,
}: ChoiceProps & { use: NamedUse }): JSX.Element {
  const ranges = view.programs.find(({ program }) => program === use.program)?.keys;
  const sounds = (key: number): boolean =>
    ranges?.some(([lowest, highest]) => key >= lowest && key <= highest) ?? true;
  const options = MIDI_KEYS.filter((key) => key === value || sounds(key)).map((key) => ({
    id: String(key),
    name: (view.drumNames?.[key] ?? noteName(key)) + (sounds(key) ? '' : ' (silent)'),
  }));
  return (
    <SteppedSelect
      label={label}
      tooltip={label}
      value={String(value)}
      options={options}
      onChange={(id) => onChange(Number(id))}
    />
  );
}
