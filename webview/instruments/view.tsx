import type { JSX } from 'preact';
import { hexOffset, plural } from '../../core/base/numbers';
import { noteName } from '../../core/kit/listing/music-terms';
import { programTitle, tracksText } from '../../core/song/instruments/words';
import { consume, isEnabled, keyName } from '../actions/action';
import { FILE } from '../actions/file-actions';
import { ActionButton, Button, Icon, Select } from '../controls';
import { showRowAt } from '../state/selection';
import { shown } from '../state/song';
import { Link } from '../widgets/link';
import { openMenu } from '../widgets/menu';
import { closeInstruments, INSTRUMENTS } from './actions';
import { type Bank, bank, bankChoices, bankStandsAlone, chosenBankId, lackOfBank, useBank } from './bank';
import { chooseProgram, chosenKey, chosenLine, hearChoice, listedLines, playedKeys } from './choice';
import { Piano } from './piano';
import { indexOfPatch, type ProgramLine, ProgramList } from './program-list';
import { handleTypedKey, releaseTypedKeys, typedBase } from './typed-keys';
import { ZoneDetails } from './zone-details';

const EXPORTS = [INSTRUMENTS.soundFont, INSTRUMENTS.samples];
const MENU = [
  [INSTRUMENTS.exportSample, ...EXPORTS],
  [INSTRUMENTS.replaceSample, INSTRUMENTS.addProgram],
];

function BankName(): JSX.Element {
  const song = shown.value;
  const options = [
    ...(song ? [{ id: '', name: `${song.sound.name} (this song’s)` }] : []),
    ...bankChoices.value,
  ];
  if (bankChoices.value.length < 2) return <span class="clipped">{bank.value?.name}</span>;
  return (
    <Select
      label="Bank"
      tooltip="The banks of this file"
      value={chosenBankId.value ?? options[0].id}
      options={options}
      onChange={(id) => (chosenBankId.value = id || undefined)}
    />
  );
}

function Heading(): JSX.Element {
  const count = bank.value?.instruments.programs.length;
  const close = { title: 'Close the instruments', keys: ['Escape'], icon: 'close', run: closeInstruments };
  return (
    <div class="pane-heading">
      <span class="heading">Instruments</span>
      <BankName />
      <span class="muted clipped spacer">{count !== undefined && plural(count, 'program')}</span>
      {[INSTRUMENTS.onlyUsed, INSTRUMENTS.addProgram].filter(isEnabled).map((action) => (
        <ActionButton key={action.title} action={action} />
      ))}
      {bank.value && (
        <Button
          class="text-button"
          label="Export the bank"
          tooltip="Export the bank as a SoundFont, or its samples"
          onClick={(event) => openMenu(event, [EXPORTS])}
        >
          Export
          <Icon name="chevron-down" />
        </Button>
      )}
      {!bankStandsAlone.value && <ActionButton action={close} />}
    </div>
  );
}

function ProgramDetails({ whole, line }: { whole: Bank; line: ProgramLine }): JSX.Element {
  const { keyOffset } = whole.format.midi;
  const command = playedKeys.value.get(chosenKey.value) ?? [...playedKeys.value.values()].at(0);
  return (
    <div class="program-details">
      <div class="program-heading">
        <strong>{programTitle(line)}</strong>
        {command !== undefined && (
          <Link tooltip="Go to the first note that plays it" onFollow={() => showRowAt(command)}>
            played by {tracksText(line.tracks)}
          </Link>
        )}
        {line.ofBank && (
          <span class="muted typing-hint">
            <kbd>A</kbd> to <kbd>L</kbd> play from {noteName(typedBase() + keyOffset)}; <kbd>Z</kbd>{' '}
            <kbd>X</kbd> octave
          </span>
        )}
      </div>
      {line.ofBank ? (
        <>
          <Piano zones={line.ofBank.zones} keyOffset={keyOffset} />
          <ZoneDetails bank={whole} program={line.ofBank} />
        </>
      ) : (
        <p class="warning">The bank has no such program, so these notes are silent.</p>
      )}
    </div>
  );
}

function Problems({ whole }: { whole: Bank }): JSX.Element | null {
  const { diagnostics } = whole.instruments;
  if (diagnostics.length === 0) return null;
  return (
    <div class="bank-problems" role="list" aria-label="Problems of the bank" tabIndex={0}>
      {diagnostics.map(({ severity, offset, message }, index) => (
        <p key={index} role="listitem">
          <Icon name={severity} class={severity} />
          <code class="muted">{hexOffset(offset)}</code>
          {message}
        </p>
      ))}
    </div>
  );
}

function Lack(): JSX.Element {
  return (
    <p class="empty">
      {lackOfBank.value || (bank.value && 'This bank has no programs.')}{' '}
      {lackOfBank.value && isEnabled(FILE.bank) && (
        <Link tooltip={FILE.bank.title} onFollow={FILE.bank.run}>
          Choose a bank…
        </Link>
      )}
    </p>
  );
}

function handleKey(event: KeyboardEvent): void {
  if (keyName(event) !== 'Escape' || bankStandsAlone.value) return handleTypedKey(event);
  consume(event);
  closeInstruments();
}

function hear(line: ProgramLine): void {
  if (line !== chosenLine.value) chooseProgram(line);
  hearChoice();
}

/** A bank's programs, and the zones of one. It takes the roll's place, or the whole page for a bank by itself. */
export function InstrumentsView(): JSX.Element {
  useBank();
  const [whole, line] = [bank.value, chosenLine.value];
  return (
    <section
      class="instruments"
      aria-label="Instruments"
      onKeyDown={handleKey}
      onKeyUp={handleTypedKey}
      onFocusOut={releaseTypedKeys}
    >
      <Heading />
      <div
        class="instruments-body"
        onContextMenu={(event) => event.target instanceof HTMLInputElement || openMenu(event, MENU)}
      >
        <ProgramList
          id="program"
          data-focus="programs"
          data-pane
          lines={listedLines.value}
          current={indexOfPatch(listedLines.value, line)}
          onHighlight={hear}
          onTake={hear}
        />
        {whole && line ? <ProgramDetails whole={whole} line={line} /> : <Lack />}
      </div>
      {whole && <Problems whole={whole} />}
    </section>
  );
}
