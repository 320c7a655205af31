import { type ComponentChildren, h, type JSX } from 'preact';
import { type Action, isEnabled, tooltipOf } from './actions/action';

/** The controls are invisible until the toolkit has loaded. That is slow, so the first frame does without. */
export function defineControls(): void {
  void import('./toolkit');
}

export function Icon({ name, class: extra = '' }: { name: string; class?: string }): JSX.Element {
  return <span class={`codicon codicon-${name} ${extra}`} aria-hidden="true" />;
}

export function Spinner({ label }: { label: string }): JSX.Element {
  return h('vscode-progress-ring', { 'aria-label': label });
}

interface ButtonProps {
  readonly tooltip: string;
  /** The accessible name. The toolkit ignores an icon button's content, so there the tooltip is the default. */
  readonly label?: string;
  readonly look?: 'primary' | 'secondary' | 'icon';
  readonly class?: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly onClick: (event: MouseEvent) => void;
  readonly children: ComponentChildren;
}

export function Button({
  tooltip,
  label,
  look = 'icon',
  pressed,
  children,
  ...rest
}: ButtonProps): JSX.Element {
  const onClick = rest.disabled ? undefined : rest.onClick;
  const aria = { 'aria-label': label ?? (look === 'icon' ? tooltip : undefined), 'aria-pressed': pressed };
  // The toolkit passes this attribute on to its inner button only when it is set as a property.
  const ref = (button: HTMLElement | null): void => {
    if (!button || pressed === undefined) return;
    void customElements.whenDefined('vscode-button').then(() => (button.ariaPressed = String(pressed)));
  };
  return h('vscode-button', { ...rest, ...aria, ref, onClick, appearance: look, title: tooltip }, children);
}

export function ActionButton({ action }: { action: Action }): JSX.Element {
  return (
    <Button
      tooltip={tooltipOf(action)}
      label={action.title}
      pressed={action.checked?.()}
      disabled={!isEnabled(action)}
      onClick={() => action.run()}
    >
      <Icon name={action.icon ?? 'circle'} />
    </Button>
  );
}

interface SelectProps {
  readonly label: string;
  readonly tooltip: string;
  readonly value: string;
  readonly options: readonly { readonly id: string; readonly name: string }[];
  readonly onChange: (id: string) => void;
}

export function Select({ label, tooltip, value, options, onChange }: SelectProps): JSX.Element {
  return (
    <select
      aria-label={label}
      title={tooltip}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
    >
      {options.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}
