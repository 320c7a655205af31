import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../../../../core/model/limits';
import { looseSong } from '../../../../../core/model/song';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { Debugger } from '../../../../../core/song/debug/debugger';
import { History } from '../../../../../core/song/debug/history';
import { textLines } from '../../../../../core/song/debug/line-map';
import { Views } from '../../../../../core/song/debug/views';
import { ownSequences, ownTexts } from '../../../../support/sequences';
import { assemble } from '../../../../support/songs';

function songOf(text) {
  const { format, bytes } = assemble(text);
  return looseSong(format, bytes);
}

const debuggerOf = (song) => new Debugger(song, analyse(song));
const example = (wanted) => debuggerOf(ownSequences().find(({ name }) => name === wanted).song);

describe('the debugger', () => {
  it.each(ownTexts())(
    'puts a breakpoint in $name on the command of its line, and shows it there',
    ({ text }) => {
      const { format, bytes, lineOffsets } = assemble(text);
      const lines = textLines(analyse(looseSong(format, bytes)).listing, lineOffsets);
      const wrong = text.split('\n').flatMap((content, line) => {
        const mnemonic = /^\s+([a-z]\w*)(\s|$)/.exec(content)?.[1];
        const row = mnemonic && lines.commandAt(line);
        // Data, such as an envelope's point, never runs.
        if (mnemonic && format.opcodes.find(mnemonic)?.kind === 'data') return row ? content : [];
        return !mnemonic || (row?.opcode.mnemonic === mnemonic && lines.lineOf(row.offset) === line)
          ? []
          : `${content}: ${row?.opcode.mnemonic}`;
      });
      expect(wrong).toEqual([]);
    },
  );

  it('has a thread for each channel where they share one stream', () => {
    const subject = example('night-drive.bsasm');
    expect(subject.entry).toMatchObject({ script: 'Song', index: 2 });
    subject.goTo(subject.stepAt(3));
    expect(new Views(subject).threads()).toEqual(['Song', 'Tempo list', 0, 1, 2, 3, 9]);
    for (let count = 0; count < 5; count++) {
      subject.step(9, 'over');
      expect([subject.thread, subject.now.track]).toEqual([9, 9]);
    }
  });

  it('steps on from a track that will never run again', () => {
    const subject = debuggerOf(
      songOf('alloctrack 3\nopentrack 1, Other\nfin\nOther:\ncn4 100, 48\njump Other'),
    );
    for (let count = 0; count < 3; count++) subject.step(0, 'over');
    expect([subject.thread, subject.now.index]).toEqual([1, 3]);
  });

  it('gives the same state after idle work as without it', () => {
    const [prepared, plain] = [example('first-light.smft'), example('first-light.smft')];
    prepared.goTo(prepared.stepAt(100));
    expect([...prepared.prepare()].length).toBeGreaterThan(5);
    prepared.goTo(prepared.history.at(prepared.now.index - 700));
    plain.goTo(plain.history.at(prepared.now.index));
    expect(prepared.state.trackStates()).toEqual(plain.state.trackStates());
  });

  it('follows a song only so far', () => {
    const last = new History(songOf('Top:\nloop_start 200\npan 1\nloop_end\nwait 1\njump Top')).at(Infinity);
    expect(last.reason).toContain('The debugger follows a song for');
    expect(last.index).toBeLessThan(LIMITS.debuggedCommands + LIMITS.commandsPerTick);
  });
});
