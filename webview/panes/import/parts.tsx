import type { JSX } from 'preact';
import type { Diagnostic } from '../../../core/model/diagnostic';
import type { ImportView } from '../../../core/protocol/import-view';
import type { Choices } from '../../../core/song/import/choices';
import { FILE } from '../../actions/file-actions';
import { Icon, Select } from '../../controls';
import { choices, choose } from '../../state/import';
import { Check, NumberField } from './fields';
import { PartRows } from './part-rows';

const KILOBYTE = 1000;
const BUDGETS = [1, 16_000] as const;

const DS_CONTROLLERS = [
  { id: 'usual', name: 'Usual' },
  { id: 'all', name: 'All' },
  { id: 'none', name: 'None' },
];

function Loop({ loops: { marked, snapped } }: ImportView): JSX.Element {
  const options = [
    { id: 'marked', name: marked === undefined ? 'None is marked' : `As marked: ${marked}` },
    ...(snapped === undefined ? [] : [{ id: 'snapped', name: `Snapped: ${snapped}` }]),
    { id: 'whole', name: 'The whole song' },
    { id: 'cc2', name: 'From CC 2 to CC 4' },
    { id: 'none', name: 'Play once' },
  ];
  const value = options.find(({ id }) => id === choices.value.loop)?.id ?? 'marked';
  return (
    <label>
      Loop
      <Select
        label="Loop"
        tooltip="What the song repeats"
        value={value}
        options={options}
        onChange={(id) => choose({ loop: id as Choices['loop'] })}
      />
    </label>
  );
}

function Options({ view }: { view: ImportView }): JSX.Element {
  const { song = 0, pedal = true, dsControllers = 'usual' } = choices.value;
  const { songs, hasDsControllers, size } = view;
  return (
    <div class="import-options">
      {songs > 1 && (
        <label>
          Song
          <NumberField
            label={`Which of the file's ${songs} songs, from 0`}
            value={song}
            range={[0, songs - 1]}
            onChange={(chosen) => choose({ song: chosen })}
          />
        </label>
      )}
      <Loop {...view} />
      <label>
        <Check
          label="Pedal: hold notes while the sustain pedal is down"
          checked={pedal}
          onChange={(isOn) => choose({ pedal: isOn && undefined })}
        />
        Pedal
      </label>
      {hasDsControllers && (
        <label>
          DS controllers
          <Select
            label="DS controllers"
            tooltip="Which controllers have the meanings that DS converters give them. All adds CC 12, 13, 16 to 19, 28 and 29."
            value={dsControllers}
            options={DS_CONTROLLERS}
            onChange={(id) => choose({ dsControllers: id as Choices['dsControllers'] })}
          />
        </label>
      )}
      {size.budget !== undefined && (
        <label>
          Bank at most
          <NumberField
            label="Bank at most, in kB"
            value={Math.floor((choices.value.budget ?? size.budget) / KILOBYTE)}
            range={BUDGETS}
            onChange={(kilobytes) => choose({ budget: kilobytes * KILOBYTE })}
          />
          kB
        </label>
      )}
    </div>
  );
}

function Notices({
  label,
  notices,
}: {
  label: string;
  notices: readonly Pick<Diagnostic, 'severity' | 'message'>[];
}): JSX.Element | null {
  if (notices.length === 0) return null;
  return (
    <ul aria-label={label}>
      {notices.map(({ severity, message }) => (
        <li key={message} class="import-notice">
          <Icon name={severity} class={severity} />
          {message}
        </li>
      ))}
    </ul>
  );
}

/** What keeps the result from being used. */
function Obstacle({ view: { refusal, lacksBank } }: { view: ImportView }): JSX.Element | null {
  if (refusal !== undefined)
    return <Notices label="Why it cannot be saved" notices={[{ severity: 'error', message: refusal }]} />;
  if (!lacksBank) return null;
  return (
    <p class="import-notice">
      <Icon name="info" class="info" />
      <span>
        These sounds are stand-ins, and the game will play others.{' '}
        <button class="link" onClick={FILE.bank.run}>
          Choose its instruments…
        </button>
      </span>
    </p>
  );
}

/** The table in which the user decides what each part of a MIDI file becomes. */
export function Parts({ view }: { view: ImportView }): JSX.Element {
  return (
    <section class="parts" aria-label="Parts" tabIndex={0} data-pane data-focus="list">
      <Options view={view} />
      <Obstacle view={view} />
      <table>
        <thead>
          <tr>
            <td class="include" />
            <th scope="col">Part</th>
            <th scope="col" class={view.programs.length > 0 ? '' : 'unused'}>
              {view.programs.length > 0 ? 'Instrument' : ''}
            </th>
            <th scope="col" class="pitch-column">
              Transpose
            </th>
            <th scope="col" class="outcome">
              Notes
            </th>
            <td class="listen" />
          </tr>
        </thead>
        {view.parts.map((part) => (
          <PartRows key={part.number} view={view} part={part} />
        ))}
      </table>
      <Notices label="In the game" notices={view.verdict?.findings ?? []} />
      <Notices label="What the import did" notices={view.notices} />
    </section>
  );
}
