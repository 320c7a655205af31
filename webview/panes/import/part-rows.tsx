import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportView, NamedUse, PartView } from '../../../core/protocol/import-view';
import type { KeyChoice } from '../../../core/song/import/choices';
import { choiceFor, partKey } from '../../../core/song/import/part-choice';
import { Button, Icon } from '../../controls';
import { choices, choosePart, hear, type Place } from '../../state/import';
import { playing } from '../../state/playback';
import { trackColour } from '../../state/theme';
import { soloTracks } from '../../state/tracks';
import { Check, KeyField, NumberField, ProgramField } from './fields';

const TRANSPOSITIONS = [-96, 96] as const;

interface Props {
  readonly view: ImportView;
  readonly part: PartView;
}

const titleOf = (part: PartView): string => `part ${partKey(part)}`;

function Outcome({
  notes,
  silent,
  dropped = 0,
  stealing = 0,
}: Pick<NamedUse, 'notes' | 'silent'> & Partial<Pick<PartView, 'dropped' | 'stealing'>>): JSX.Element {
  const losses = [
    { count: silent, word: 'silent', why: 'The instrument has no sound for these notes.' },
    { count: dropped, word: 'dropped', why: 'The result lacks these notes. The list below says why.' },
    {
      count: stealing,
      word: 'steal',
      why: 'These start while every voice is in use, so they or others are cut.',
    },
  ].filter(({ count }) => count > 0);
  return (
    <td class="outcome">
      <span class="muted">{notes}</span>
      {losses.map(({ count, word, why }) => (
        <span key={word} class="count" title={why}>
          <Icon name="warning" class="warning" />
          {count === notes ? 'all' : count} {word}
        </span>
      ))}
    </td>
  );
}

function HearButton({ what, place }: { what: string; place: Place }): JSX.Element {
  return (
    <Button tooltip={`Hear ${what}`} disabled={playing.value} onClick={() => hear(place)}>
      <Icon name="unmute" />
    </Button>
  );
}

function SoloButton({ part }: { part: PartView }): JSX.Element {
  const mask = part.tracks.reduce((all, track) => all | (1 << track), 0);
  const isSolo = mask !== 0 && (soloTracks.value & mask) === mask;
  return (
    <button
      class="track-switch solo"
      title="Solo"
      aria-label={`Solo ${titleOf(part)}`}
      aria-pressed={isSolo}
      disabled={mask === 0}
      onClick={() => (soloTracks.value = isSolo ? soloTracks.value & ~mask : soloTracks.value | mask)}
    >
      S
    </button>
  );
}

/** For one of the programs of a part, which may be its only one. */
function PartProgram({ view, part, use }: Props & { use: NamedUse }): JSX.Element | null {
  if (view.programs.length === 0) return null;
  const { program, programs } = choiceFor(choices.value, part);
  const isOnly = part.programs.length === 1;
  return (
    <ProgramField
      view={view}
      part={part}
      label={`Instrument of ${titleOf(part)}${isOnly ? '' : ` for ${use.label}`}`}
      value={programs?.[use.from] ?? program ?? use.program}
      onChange={(chosen) =>
        choosePart(
          part,
          isOnly
            ? { program: chosen, programs: undefined }
            : { programs: { ...programs, [use.from]: chosen } },
          { part: part.number, from: use.from },
        )
      }
    />
  );
}

function ProgramRow({ view, part, use }: Props & { use: NamedUse }): JSX.Element {
  return (
    <tr class="detail">
      <td />
      <td class="clipped source">{use.label}</td>
      <td>
        <PartProgram view={view} part={part} use={use} />
      </td>
      <td />
      <Outcome {...use} />
      <td class="listen">
        <HearButton what={`${use.label} in ${titleOf(part)}`} place={{ part: part.number, from: use.from }} />
      </td>
    </tr>
  );
}

function KeyRow({ view, part, use }: Props & { use: NamedUse }): JSX.Element {
  const { keys } = choiceFor(choices.value, part);
  const choice = keys?.[use.from] ?? {};
  const place: Place = { part: part.number, by: 'keys', from: use.from };
  const change = (fields: KeyChoice): void =>
    choosePart(
      part,
      { keys: { ...keys, [use.from]: { ...choice, ...fields } } },
      fields.omit ? undefined : place,
    );
  const hasPrograms = view.programs.length > 0;
  return (
    <tr class={choice.omit ? 'detail omitted' : 'detail'}>
      <td>
        <Check
          label={`Include ${use.label}`}
          checked={!choice.omit}
          onChange={(isIn) => change({ omit: isIn ? undefined : true })}
        />
      </td>
      <td class="clipped source">{use.label}</td>
      <td>
        {hasPrograms && (
          <ProgramField
            view={view}
            part={part}
            label={`Instrument for ${use.label}`}
            value={choice.program ?? use.program}
            onChange={(program) => change({ program })}
          />
        )}
      </td>
      <td>
        {hasPrograms && (
          <KeyField
            view={view}
            use={use}
            label={`Key for ${use.label}`}
            value={choice.key ?? use.key}
            onChange={(key) => change({ key })}
          />
        )}
      </td>
      <Outcome {...use} />
      <td class="listen">
        <HearButton what={use.label} place={place} />
      </td>
    </tr>
  );
}

/** A part, and under it each of its programs if it has several, and on request its drums. */
export function PartRows({ view, part }: Props): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const { omit, transpose = 0 } = choiceFor(choices.value, part);
  const { number, name, drums, programs, keys, tracks } = part;
  const [first] = programs;
  const title = titleOf(part);
  const source = programs.length === 1 ? first.label : '';
  return (
    <tbody
      class={omit ? 'omitted' : ''}
      style={{ '--track': tracks.length > 0 ? trackColour(tracks[0]) : 'transparent' }}
    >
      <tr>
        <td>
          <Check
            label={`Include ${title}`}
            checked={!omit}
            onChange={(isIn) => choosePart(part, { omit: isIn ? undefined : true })}
          />
        </td>
        <th scope="row" title={[`Channel ${partKey(part)}`, name, source].filter(Boolean).join(', ')}>
          <div class="part-name">
            <button
              aria-expanded={isOpen}
              aria-label={`Drums of ${title}`}
              title={drums ? 'Map its drums' : 'Treat it as drums'}
              onClick={() => setOpen(!isOpen)}
            >
              <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} class={drums ? '' : 'muted'} />
              <span class="part-number">{partKey(part)}</span>
            </button>
            {name && <span class="clipped">{name}</span>}
            <span class="clipped muted">{source}</span>
          </div>
        </th>
        <td>{programs.length === 1 && <PartProgram view={view} part={part} use={first} />}</td>
        <td>
          <NumberField
            label={`Semitones to transpose ${title}`}
            value={transpose}
            range={TRANSPOSITIONS}
            onChange={(semitones) =>
              choosePart(part, { transpose: semitones || undefined }, { part: number })
            }
          />
        </td>
        <Outcome {...part} silent={programs.reduce((total, use) => total + use.silent, 0)} />
        <td class="listen">
          <HearButton what={title} place={{ part: number }} />
          <SoloButton part={part} />
        </td>
      </tr>
      {programs.length > 1 &&
        programs.map((use) => <ProgramRow key={use.from} view={view} part={part} use={use} />)}
      {isOpen && (
        <tr class="detail">
          <td />
          <td colSpan={5} class="source">
            <label>
              <Check
                label={`Treat ${title} as drums`}
                checked={drums}
                onChange={(isDrums) => choosePart(part, { drums: isDrums, keys: undefined })}
              />
              Drums, with a sound for each key
            </label>
          </td>
        </tr>
      )}
      {isOpen && keys.map((use) => <KeyRow key={use.from} view={view} part={part} use={use} />)}
    </tbody>
  );
}
