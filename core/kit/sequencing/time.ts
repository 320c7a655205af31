import { lastAtMost } from '../../base/lookup';
import type { Meter, Performance, TempoPoint } from '../../model/performance';

type Timed = Pick<Performance, 'tempos'>;

/** Gives each tempo the time at which it starts. */
export function timed(tempos: readonly Omit<TempoPoint, 'seconds'>[]): Timed {
  let seconds = 0;
  return {
    tempos: tempos.map((tempo, index) => {
      if (index > 0) seconds += (tempo.tick - tempos[index - 1].tick) * tempos[index - 1].secondsPerTick;
      return { ...tempo, seconds };
    }),
  };
}

export function tempoAt({ tempos }: Timed, tick: number): TempoPoint {
  return tempos[
    Math.max(
      0,
      lastAtMost(tempos, tick, (point) => point.tick),
    )
  ];
}

export function secondsAt(performance: Timed, tick: number): number {
  const point = tempoAt(performance, tick);
  return point.seconds + (tick - point.tick) * point.secondsPerTick;
}

/** Not rounded. Any silence before the first tick counts as tick 0. */
export function tickAt({ tempos }: Timed, seconds: number): number {
  const point =
    tempos[
      Math.max(
        0,
        lastAtMost(tempos, seconds, (candidate) => candidate.seconds),
      )
    ];
  return point.secondsPerTick > 0
    ? point.tick + Math.max(0, seconds - point.seconds) / point.secondsPerTick
    : point.tick;
}

/** 0 where there is no beat. */
export function ticksPerBeat(meter: Meter): number {
  return (meter.ticksPerQuarter * 4) / meter.beatUnit;
}

export function beatsPerMinute(meter: Meter, point: TempoPoint): number {
  return 60 / (point.secondsPerTick * meter.ticksPerQuarter);
}

/** "7.2" for bar 7, beat 2, and "7.2.12" for twelve ticks later. Where there is no beat, the tick. */
export function musicalTime(meter: Meter, tick: number): string {
  const beatTicks = ticksPerBeat(meter);
  if (!(beatTicks > 0)) return String(tick);
  const beat = Math.floor(tick / beatTicks);
  const rest = Math.round(tick - beat * beatTicks);
  const position = `${Math.floor(beat / meter.beatsPerBar) + 1}.${(beat % meter.beatsPerBar) + 1}`;
  return rest === 0 ? position : `${position}.${rest}`;
}
