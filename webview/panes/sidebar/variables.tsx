import { useComputed } from '@preact/signals';
import { Fragment, type JSX } from 'preact';
import { clamp } from '../../../core/base/numbers';
import type { VariableInfo } from '../../../core/model/listing';
import { askForName } from '../../actions/name-actions';
import { live } from '../../state/playback';
import { savedSteering, type Shown, steer } from '../../state/song';
import { Section } from '../../widgets/section';
import { Overwritten } from './overwritten';

interface NumberBoxProps {
  readonly label: string;
  readonly tooltip: string;
  /** Absent while the user has set none. */
  readonly value: number | undefined;
  readonly placeholder: string;
  readonly min: number;
  readonly max: number;
  readonly onChange: (value: number | undefined) => void;
}

function NumberBox({ label, tooltip, value, onChange, ...rest }: NumberBoxProps): JSX.Element {
  return (
    <input
      {...rest}
      type="number"
      aria-label={label}
      title={`${tooltip} Empty it to undo.`}
      value={value ?? ''}
      onChange={({ currentTarget: box }) => {
        const typed = Number.isNaN(box.valueAsNumber)
          ? undefined
          : clamp(Math.round(box.valueAsNumber), rest.min, rest.max);
        box.value = String(typed ?? '');
        onChange(typed);
      }}
    />
  );
}

function setVariable(index: number, value: number | undefined): void {
  const others = Object.entries(savedSteering.value?.variables ?? {}).filter(
    ([key]) => Number(key) !== index,
  );
  steer({ variables: { ...Object.fromEntries(others), ...(value !== undefined && { [index]: value }) } });
}

function Variable({ song, variable }: { song: Shown; variable: VariableInfo }): JSX.Element {
  const { index, name, initial, min, max } = variable;
  const now = useComputed(() => `now ${live.value?.variables.at(index) ?? initial}`);
  return (
    <label class="variable">
      <span
        class="clipped"
        title={`Variable ${index}. A double click gives it a name.`}
        onDblClick={() => askForName([{ kind: 'variable', index }])}
      >
        {name}
      </span>
      <span class="muted" title="Its value at the playhead">
        {now}
      </span>
      <NumberBox
        label={name}
        tooltip="The value that it starts with, as the game would set it."
        value={song.song.steering.variables[index]}
        placeholder={String(initial)}
        min={min}
        max={max}
        onChange={(value) => setVariable(index, value)}
      />
    </label>
  );
}

export function Variables({ song }: { song: Shown }): JSX.Element {
  return (
    <Section id="variables" title="Variables">
      <div class="variable-list">
        {song.listing.variables.map((variable) => (
          <Fragment key={variable.index}>
            <Variable song={song} variable={variable} />
            <Overwritten song={song} index={variable.index} />
          </Fragment>
        ))}
        {song.listing.usesRandom && (
          <label class="variable seed">
            <span class="clipped">Random seed</span>
            <NumberBox
              label="Random seed"
              tooltip="The random generator’s first state."
              value={song.song.steering.seed}
              placeholder="default"
              min={0}
              max={0xffffffff}
              onChange={(seed) => steer({ seed })}
            />
          </label>
        )}
      </div>
    </Section>
  );
}
