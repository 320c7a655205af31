import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { baseName } from '../../core/base/file-names';
import { clockTime } from '../../core/base/numbers';
import { beatsPerMinute, musicalTime, tempoAt, tickAt, ticksPerBeat } from '../../core/kit/sequencing/time';
import { isEnabled, tooltipOf } from '../actions/action';
import { FILE } from '../actions/file-actions';
import { EXPORT_MENU, MORE_MENU } from '../actions/menus';
import { PLAYBACK } from '../actions/playback-actions';
import { ActionButton, Button, Icon, Select } from '../controls';
import { INSTRUMENTS } from '../instruments/actions';
import { playing, position, speed, SPEEDS, volume } from '../state/playback';
import { file, hasSongList, shown } from '../state/song';
import { currentSong } from '../state/song-list';
import { openMenu } from '../widgets/menu';
import { EffectsButton } from './effects';
import { SeekBar } from './seek-bar';

/** Seconds. An earlier point would read as 0:00.0. */
const LOOP_AT_START = 0.1;
const SOUND_NAMES = { bank: 'Bank', standIn: 'Bank', soundFont: 'SoundFont', chip: 'Sound' };

const elapsed = computed(() => clockTime(position.value));
const playheadTick = computed(() =>
  shown.value ? tickAt(shown.value.performance, position.value + 1e-6) : 0,
);

const bar = computed(() => {
  const meter = shown.value?.performance.meter;
  if (!meter?.ticksPerQuarter) return `tick ${Math.floor(playheadTick.value)}`;
  return `bar ${musicalTime(meter, playheadTick.value - (playheadTick.value % ticksPerBeat(meter)))}`;
});

const tempo = computed(() => {
  if (!shown.value) return '';
  const { performance } = shown.value;
  const point = tempoAt(performance, playheadTick.value);
  const hasBeat = performance.meter.ticksPerQuarter > 0;
  const rate = hasBeat ? beatsPerMinute(performance.meter, point) : 1 / point.secondsPerTick;
  return Number.isFinite(rate) ? `${Math.round(rate)} ${hasBeat ? 'BPM' : 'ticks/s'}` : '';
});

function Clock(): JSX.Element {
  const { seconds = 0, loopStart, ending } = shown.value?.timeline ?? {};
  return (
    <>
      <span class="clock" title="Position and length">
        <span class="elapsed">{elapsed}</span>
        <span class="muted length">
          {' / '}
          {clockTime(seconds)}
          {ending === 'cut' && '+'}
        </span>
      </span>
      <SeekBar />
      {loopStart !== undefined && (
        <span class="muted loop-point" title="At its end the song goes back to this point">
          loops to {loopStart < LOOP_AT_START ? 'start' : clockTime(loopStart)}
        </span>
      )}
    </>
  );
}

/** A song by itself is mostly named after its file, which the tab shows already. */
function needsTitle(): boolean {
  const name = currentSong.value?.name;
  return hasSongList.value || (name !== undefined && name !== baseName(file.value?.name ?? ''));
}

function SongTitle(): JSX.Element {
  const { name, group } = currentSong.value ?? {};
  return (
    <strong class="clipped song-title" title={group ? `${name ?? ''}, of ${group}` : name} aria-live="polite">
      {name}
    </strong>
  );
}

function Volume(): JSX.Element {
  const percent = Math.round(volume.value * 100);
  return (
    <label class="volume" title={`Volume ${percent}% (V, Shift+V)`}>
      <Icon name={percent > 0 ? 'unmute' : 'mute'} />
      <input
        type="range"
        aria-label="Volume"
        value={percent}
        style={{ '--filled': `${percent}%` }}
        onInput={(event) => (volume.value = event.currentTarget.valueAsNumber / 100)}
      />
    </label>
  );
}

function SoundButton(): JSX.Element | null {
  if (!shown.value || !isEnabled(FILE.bank)) return null;
  const { kind, name, insteadOf } = shown.value.sound;
  const about = [
    kind === 'standIn' ? 'Built-in stand-in sounds, not those of the game.' : `${name}.`,
    insteadOf !== undefined && `This is not saved in the file: the game plays ${insteadOf}.`,
    tooltipOf(FILE.bank),
  ];
  const lead = insteadOf === undefined ? `${SOUND_NAMES[kind]}:` : 'Listening only:';
  const title = kind === 'standIn' ? name.replace('Stand-in', 'stand-in') : name;
  return (
    <Button
      class="text-button sound"
      label={`${lead} ${title}`}
      tooltip={about.filter(Boolean).join(' ')}
      onClick={FILE.bank.run}
    >
      {insteadOf !== undefined && <Icon name="warning" class="warning" />}
      <span class={insteadOf === undefined ? 'muted' : ''}>{lead} </span>
      <span class={`clipped ${kind}`}>{title}</span>
      <Icon name="chevron-down" />
    </Button>
  );
}

export function Transport(): JSX.Element {
  const [title, icon] = playing.value ? ['Pause', 'debug-pause'] : ['Play', 'play'];
  return (
    <header class="transport" aria-label="Transport" data-pane>
      <div class="transport-main">
        <ActionButton action={{ ...PLAYBACK.playPause, title, icon }} />
        <ActionButton action={PLAYBACK.stop} />
        <ActionButton action={PLAYBACK.loop} />
        {needsTitle() && <SongTitle />}
        <Clock />
      </div>
      <div class="transport-rest">
        <span class="bar" title="Musical position">
          {bar}
        </span>
        <span class="tempo" title="Tempo at the playhead">
          {tempo}
        </span>
        <Select
          label="Speed"
          tooltip="Speed, at the same pitch (<, >)"
          value={String(speed.value)}
          options={SPEEDS.map((factor) => ({ id: String(factor), name: `${factor}×` }))}
          onChange={(id) => (speed.value = Number(id))}
        />
        <Volume />
        <EffectsButton />
        <SoundButton />
        {isEnabled(INSTRUMENTS.show) && <ActionButton action={INSTRUMENTS.show} />}
        <Button
          class="text-button"
          label="Export"
          tooltip="Export MIDI (E) or WAV (Shift+E)"
          onClick={(event) => openMenu(event, EXPORT_MENU)}
        >
          Export
          <Icon name="chevron-down" />
        </Button>
        <Button tooltip="More actions" label="More actions" onClick={(event) => openMenu(event, MORE_MENU)}>
          <Icon name="ellipsis" />
        </Button>
      </div>
    </header>
  );
}
