import type { JSX } from 'preact';
import { clockTime } from '../../core/base/numbers';
import { consume, keyName } from '../actions/action';
import { passage, position, seek } from '../state/playback';
import { shown } from '../state/song';
import { drag } from '../widgets/drag';

const SECONDS_BY_KEY: Readonly<Record<string, number | undefined>> = {
  Left: -1,
  Right: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

/** The thumb moves in this many steps, so that a frame in which it stays put costs no layout. */
const STEPS = 1000;

export function SeekBar(): JSX.Element {
  const { seconds = 0, loopStart } = shown.value?.timeline ?? {};
  const share = (time: number): string =>
    `${seconds > 0 ? (Math.round((time / seconds) * STEPS) * 100) / STEPS : 0}%`;
  const stretch = (start: number, end: number): Record<string, string> => ({
    left: share(start),
    width: share(end - start),
  });
  const whole = Math.floor(position.value);
  return (
    <div
      class="seek-bar"
      role="slider"
      tabIndex={0}
      title="Seek (comma, full stop)"
      aria-label="Position"
      aria-valuemin={0}
      aria-valuemax={Math.ceil(seconds)}
      aria-valuenow={whole}
      aria-valuetext={clockTime(whole, 0)}
      onPointerDown={(press) => {
        const { left, width } = press.currentTarget.getBoundingClientRect();
        const seekTo = (event: PointerEvent): void => seek(((event.clientX - left) / width) * seconds);
        seekTo(press);
        drag(press, seekTo);
      }}
      onKeyDown={(event) => {
        const step = SECONDS_BY_KEY[keyName(event)];
        if (step === undefined) return;
        consume(event);
        seek(position.value + step);
      }}
    >
      <div class="seek-track" />
      {passage.value && <div class="seek-passage" style={stretch(passage.value.start, passage.value.end)} />}
      <div class="seek-played" style={stretch(0, position.value)} />
      {loopStart !== undefined && <div class="seek-loop" style={{ left: share(loopStart) }} />}
      <div class="seek-thumb" style={{ left: share(position.value) }} />
    </div>
  );
}
