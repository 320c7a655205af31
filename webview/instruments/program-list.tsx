import { computed } from '@preact/signals';
import type { HTMLAttributes, JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { MIDI_MAX } from '../../core/kit/dsp/midi-units';
import { patchNumber } from '../../core/kit/instruments/lookup';
import { pitchedSound, standInIdFor } from '../../core/kit/standin/catalogue';
import type { Patch, Program } from '../../core/model/instruments';
import { nearestKey } from '../../core/song/instruments/choosing';
import { tracksOf } from '../../core/kit/instruments/usage';
import { patchLabel, programSummary, tracksText } from '../../core/song/instruments/words';
import { consume, keyName } from '../actions/action';
import { Icon } from '../controls';
import { shown } from '../state/song';
import { trackColour } from '../state/theme';
import { lineAfterKey, useScroller, VirtualList } from '../widgets/virtual-list';
import { bank, bankUses, songsBank } from './bank';
import { previewKey } from './hearing';

const MOST_TRACK_MARKS = 4;

export interface ProgramLine extends Patch {
  readonly summary: string;
  /** Absent if no bank has it. */
  readonly ofBank?: Program;
  /** The song plays it, but its bank lacks it. */
  readonly isMissing?: boolean;
  /** Those that play it. */
  readonly tracks: readonly number[];
}

/** The bank's programs, and among them those that the song asks for in vain. */
export const bankLines = computed((): ProgramLine[] => {
  if (!bank.value) return [];
  const { instruments, format } = bank.value;
  const lines = new Map<number, Omit<ProgramLine, 'tracks'>>();
  for (const [number, { patch }] of bankUses.value)
    lines.set(number, { ...patch, summary: 'not in the bank', isMissing: true });
  for (const ofBank of instruments.programs) {
    const summary = programSummary(ofBank, format.midi.keyOffset);
    lines.set(patchNumber(ofBank), { bank: ofBank.bank, program: ofBank.program, summary, ofBank });
  }
  return [...lines]
    .sort(([a], [b]) => a - b)
    .map(([number, line]) => ({ ...line, tracks: tracksOf(bankUses.value.get(number)?.tracks ?? 0) }));
});

/** What a track can be given: the programs of the song's bank, or without one General MIDI's. */
export const offeredLines = computed((): ProgramLine[] => {
  if (shown.value?.sound.kind === 'bank')
    return songsBank.value ? bankLines.value.filter(({ ofBank }) => ofBank) : [];
  return Array.from({ length: shown.value?.format.banks ? MIDI_MAX + 1 : 0 }, (_, program) => ({
    bank: 0,
    program,
    summary: `like ${pitchedSound(standInIdFor(program)).name.toLowerCase()}`,
    tracks: [],
  }));
});

export function indexOfPatch(lines: readonly ProgramLine[], patch: Patch | undefined): number {
  return patch ? lines.findIndex((line) => patchNumber(line) === patchNumber(patch)) : -1;
}

/** Sounds a program on the key nearest to this one that it has. */
export function previewProgram(
  { bank: bankNumber, program, ofBank, isMissing }: ProgramLine,
  key: number,
): void {
  const patch = { bank: bankNumber, program };
  if (ofBank) previewKey('bank', { patch, key: nearestKey(ofBank, key) });
  else if (!isMissing) previewKey('song', { patch, key });
}

function TrackMarks({ tracks }: Pick<ProgramLine, 'tracks'>): JSX.Element | null {
  if (tracks.length === 0) return null;
  const about = `Played by ${tracksText(tracks)}`;
  return (
    <span class="track-marks" role="img" aria-label={about} title={about}>
      {tracks.slice(0, MOST_TRACK_MARKS).map((track) => (
        <span key={track} style={{ '--track': trackColour(track) }}>
          {track}
        </span>
      ))}
      {tracks.length > MOST_TRACK_MARKS && '…'}
    </span>
  );
}

interface Props extends Omit<HTMLAttributes<HTMLDivElement>, 'id'> {
  /** Of the list. Its rows' ids start with it. */
  readonly id: string;
  readonly lines: readonly ProgramLine[];
  /** The index of the highlighted line, or -1. */
  readonly current: number;
  readonly onHighlight: (line: ProgramLine) => void;
  /** For Enter and a double click. */
  readonly onTake: (line: ProgramLine) => void;
}

export function ProgramList({ lines, current, onHighlight, onTake, ...attributes }: Props): JSX.Element {
  const scroller = useScroller();
  useLayoutEffect(() => scroller.reveal(Math.max(0, current), 'centre'), [scroller, lines.length]);
  useLayoutEffect(() => scroller.reveal(Math.max(0, current), 'nearest'), [scroller, current]);
  const handleKey = (event: KeyboardEvent): void => {
    const next = lineAfterKey(keyName(event), current, scroller);
    if (next !== undefined) onHighlight(lines[next]);
    else if (keyName(event) === 'Enter' && current >= 0) onTake(lines[current]);
    else return;
    consume(event);
  };
  const renderLine = (index: number): JSX.Element => {
    const line = lines[index];
    return (
      <div
        class="line program"
        id={`${attributes.id}-${index}`}
        role="option"
        aria-selected={index === current}
        onPointerDown={() => onHighlight(line)}
        onDblClick={() => onTake(line)}
      >
        <span class="program-number muted">{patchLabel(line)}</span>
        {line.isMissing && <Icon name="warning" class="warning" />}
        <span class="program-summary clipped" title={line.summary}>
          {line.summary}
        </span>
        <TrackMarks tracks={line.tracks} />
      </div>
    );
  };
  return (
    <VirtualList
      {...attributes}
      role="listbox"
      aria-label="Programs"
      aria-activedescendant={current < 0 ? undefined : `${attributes.id}-${current}`}
      scroller={scroller}
      count={lines.length}
      renderLine={renderLine}
      onKeyDown={handleKey}
    />
  );
}
