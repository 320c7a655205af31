import { U16LE, U24LE, U8 } from '../../../kit/listing/codecs';
import { showJump, showTimes } from '../../../kit/listing/music-terms';
import { hasTrack } from '../../../model/engine';
import type { Opcode, Operand } from '../../../model/opcode';
import { OP, TRACK_COUNT } from '../layout/instruction';

function address(doc: string): Operand {
  const stored = 'Stored as an offset from the start of the commands.';
  return { name: 'target', codec: U24LE, syntax: 'address', doc: `${doc} ${stored}` };
}

/** Three or more in a row are given as a range: "0 to 8, 10, 11". */
function showTracks(mask: number): string {
  const runs: number[][] = [];
  for (let track = 0; track < TRACK_COUNT; track++) {
    if (!hasTrack(mask | 1, track)) continue;
    if (runs.at(-1)?.includes(track - 1)) runs[runs.length - 1].push(track);
    else runs.push([track]);
  }
  return runs
    .flatMap((run) => (run.length > 2 ? `${run[0]} to ${run[run.length - 1]}` : run.join(', ')))
    .join(', ');
}

export const ALLOCATE_TRACKS: Opcode = {
  mnemonic: 'alloctrack',
  title: 'Allocate tracks',
  explain: ([mask]) => `The song has ${(mask | 1) === 1 ? 'only track' : 'tracks'} ${showTracks(mask)}`,
  kind: 'flow',
  layout: [
    OP.allocateTracks,
    {
      name: 'mask',
      codec: U16LE,
      syntax: 'hex',
      optional: true,
      doc: 'Bit n stands for track n, and track 0 always exists. Left out of text, it is worked out from the "opentrack" lines that follow.',
      show: showTracks,
    },
  ],
  doc: 'Says which tracks the song has. Each stays idle until "opentrack" starts it. Without this command there is only track 0.',
  quirks: [
    'It works only as the very first command. Anywhere else the driver skips FE, and misreads the two bytes after it as commands.',
  ],
};

export const OPEN_TRACK: Opcode = {
  mnemonic: 'opentrack',
  title: 'Open track',
  kind: 'flow',
  layout: [
    OP.openTrack,
    { name: 'track', codec: U8, range: [0, TRACK_COUNT - 1], doc: 'A track that "alloctrack" has named.' },
    address('Where that track starts.'),
  ],
  doc: 'Starts another track at the target. A track with a higher number begins in this tick, and one with a lower number in the next.',
  quirks: [
    'It does nothing for the running track itself, or for one that is not allocated or has ended.',
    'A track that is already running has its notes released and moves to the target, but keeps its settings and any wait.',
  ],
  startsTrack: true,
  explain: ([track]) => `Start track ${track}`,
};

export const FLOW: readonly Opcode[] = [
  OPEN_TRACK,
  {
    mnemonic: 'jump',
    title: 'Jump',
    explain: (_values, context) => showJump(context),
    kind: 'flow',
    layout: [OP.jump, address('Where the track goes on.')],
    doc: 'Makes the track go on from the target, and not come back. A song loops by one jump back at the end of each track.',
    quirks: ['A loop in which no time passes hangs the console.'],
  },
  {
    mnemonic: 'call',
    title: 'Call',
    explain: () => 'Play that passage, then come back',
    kind: 'flow',
    layout: [OP.call, address('The start of the subroutine.')],
    doc: 'Runs the commands at the target up to a "ret", then goes on after the call.',
    quirks: ['Calls and loops share a stack of three places. When it is full, the call is skipped.'],
  },
  {
    mnemonic: 'ret',
    title: 'Return',
    explain: () => 'Back to the caller',
    kind: 'flow',
    layout: [OP.return],
    doc: 'Ends a subroutine and goes back to the command after its "call".',
    quirks: ['With an empty stack it does nothing. Inside a loop it goes to the start of the loop instead.'],
  },
  {
    mnemonic: 'loop_start',
    title: 'Loop start',
    kind: 'flow',
    layout: [
      OP.loopStart,
      {
        name: 'count',
        codec: U8,
        doc: 'How many times the body plays in all. 0 repeats it for ever.',
        show: (count) => (count === 0 ? 'for ever' : showTimes(count)),
      },
    ],
    doc: 'Begins a stretch that repeats, up to the matching "loop_end".',
    quirks: [
      'Calls and loops share a stack of three places. When it is full this is ignored, and its "loop_end" acts on the enclosing loop.',
    ],
  },
  {
    mnemonic: 'loop_end',
    title: 'Loop end',
    explain: () => 'Play the loop again, if it has plays left',
    kind: 'flow',
    layout: [OP.loopEnd],
    doc: 'Goes back to just after the last "loop_start", until its count is used up.',
    quirks: ['With an empty stack it does nothing.'],
  },
  {
    mnemonic: 'fin',
    title: 'End of track',
    kind: 'flow',
    layout: [OP.end],
    doc: 'Ends this track and releases its notes. The song is over once every track has ended.',
    quirks: ['A track that has ended cannot be opened again.'],
  },
];
