import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { settingsOf } from '../../core/kit/formats';
import type { EffectPanel, Setting } from '../../core/model/format';
import { consume, isEnabled, keyName, tooltipOf } from '../actions/action';
import { EFFECTS } from '../actions/effect-actions';
import { ActionButton, Button, Icon, Select } from '../controls';
import { effectPanel, isDry, showsEffects, trySetting } from '../state/effects';
import { type Shown, shown } from '../state/song';
import { Popup } from '../widgets/popup';

const BUTTON_CLASS = 'effects-button';

interface ControlProps {
  readonly setting: Setting;
  readonly value: number;
}

function Choice({ setting: { key, title, doc, choices = [] }, value }: ControlProps): JSX.Element {
  return (
    <Select
      label={title}
      tooltip={doc}
      value={String(value)}
      options={choices.map(([id, name]) => ({ id: String(id), name }))}
      onChange={(id) => trySetting(key, Number(id))}
    />
  );
}

/** A change starts the sound afresh, so it is made when the thumb is let go. It shows `moved` until that is answered. */
function Amount({ setting: { key, title, doc, min, max }, value }: ControlProps): JSX.Element {
  const [moved, setMoved] = useState<number>();
  useLayoutEffect(() => setMoved(undefined), [value]);
  const position = moved ?? value;
  return (
    <label class="effect-amount" title={doc}>
      <span class="muted">{title}</span>
      <input
        type="range"
        min={min}
        max={max}
        value={position}
        aria-label={title}
        style={{ '--filled': `${(100 * (position - min)) / (max - min)}%` }}
        onInput={(event) => setMoved(event.currentTarget.valueAsNumber)}
        onChange={(event) => trySetting(key, event.currentTarget.valueAsNumber)}
      />
      <span class="effect-value">{position}</span>
    </label>
  );
}

function Controls({ panel, song }: { panel: EffectPanel; song: Shown }): JSX.Element {
  const values = settingsOf(song.format, song.song);
  return (
    <>
      {panel.settings.length > 0 && (
        <div class="effect-row">
          <label title={tooltipOf(EFFECTS.hear)}>
            <input type="checkbox" checked={!isDry.value} onChange={EFFECTS.hear.run} />
            Play effects
          </label>
          {isEnabled(EFFECTS.forget) && <ActionButton action={EFFECTS.forget} />}
        </div>
      )}
      {panel.settings.map((setting) => {
        const Control = setting.choices ? Choice : Amount;
        return <Control key={setting.key} setting={setting} value={values[setting.key]} />;
      })}
      {panel.remark && <p class="muted">{panel.remark}</p>}
    </>
  );
}

/** It stays open while the keys of playback are used, and closes on Escape, a click elsewhere or a resize. */
function OpenPanel(props: { panel: EffectPanel; song: Shown }): JSX.Element {
  const content = useRef<HTMLDivElement>(null);
  const button = document.querySelector<HTMLElement>(`.${BUTTON_CLASS}`);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    const isOutside = ({ target }: Event): boolean =>
      target instanceof Element && !target.closest(`.effects, .${BUTTON_CLASS}`);
    const leave = (event: Event): void => {
      if (isOutside(event)) showsEffects.value = false;
    };
    const escape = (event: KeyboardEvent): void => {
      if (keyName(event) !== 'Escape') return;
      consume(event);
      showsEffects.value = false;
      if (opener instanceof HTMLElement) opener.focus();
    };
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    (content.current?.querySelector('select') ?? content.current)?.focus();
    document.addEventListener('pointerdown', leave, options);
    document.addEventListener('keydown', escape, options);
    window.addEventListener('resize', () => (showsEffects.value = false), options);
    return () => listening.abort();
  }, []);
  return (
    <Popup
      class="effects"
      role="dialog"
      aria-label="Effects"
      anchor={button?.getBoundingClientRect() ?? new DOMRect()}
      side="below"
    >
      <div ref={content} tabIndex={-1}>
        <Controls {...props} />
      </div>
    </Popup>
  );
}

export function EffectsPanel(): JSX.Element | null {
  const [panel, song] = [effectPanel.value, shown.value];
  return showsEffects.value && panel && song ? <OpenPanel panel={panel} song={song} /> : null;
}

/** It is lit while an effect is heard. */
export function EffectsButton(): JSX.Element | null {
  const panel = effectPanel.value;
  if (!panel) return null;
  const title = `Effects: ${isDry.value ? 'off' : (panel.name ?? 'none')}`;
  return (
    <Button
      class={BUTTON_CLASS}
      label={title}
      tooltip={tooltipOf({ ...EFFECTS.settings, title })}
      pressed={!isDry.value && panel.name !== undefined}
      onClick={EFFECTS.settings.run}
    >
      <Icon name="broadcast" />
    </Button>
  );
}
