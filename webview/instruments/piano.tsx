import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../../core/base/numbers';
import { MIDI_MAX } from '../../core/kit/dsp/midi-units';
import { noteName } from '../../core/kit/listing/music-terms';
import type { Zone } from '../../core/model/instruments';
import { keysText } from '../../core/song/instruments/words';
import { consume, keyName } from '../actions/action';
import { chooseKey, chosenKey, chosenZone, covers, hearChoice, holdKey, playedKeys } from './choice';
import { heldKeys, playByPointer } from './hearing';

const KEYS = Array.from({ length: MIDI_MAX + 1 }, (_, key) => key);
/** The pitch classes of the white keys. Seven of them share the width of twelve semitones. */
const WHITE = [0, 2, 4, 5, 7, 9, 11];
const WHITE_WIDTH = 12 / WHITE.length;
const MOST_LANES = 4;
const KEY_STEPS: Readonly<Partial<Record<string, number>>> = {
  Left: -1,
  Right: 1,
  PageDown: -12,
  PageUp: 12,
  Home: -MIDI_MAX,
  End: MIDI_MAX,
};

/** `from` and `width` are in semitones. */
function placed(from: number, width: number): Record<string, string> {
  return { left: `${(100 * from) / KEYS.length}%`, width: `${(100 * width) / KEYS.length}%` };
}

/** For each zone, the lowest row in which it overlaps no other. */
function lanesOf(zones: readonly Zone[]): number[] {
  const taken = KEYS.map(() => 0);
  return zones.map(({ lowestKey, highestKey }) => {
    const lane = Math.max(0, ...taken.slice(lowestKey, highestKey + 1));
    taken.fill(lane + 1, lowestKey, highestKey + 1);
    return lane;
  });
}

function chooseZone(zones: readonly Zone[], index: number): void {
  const zone = zones[index];
  const wanted = covers(zone, chosenKey.value) ? chosenKey.value : zone.rootKey;
  chooseKey(clamp(wanted, zone.lowestKey, zone.highestKey), index);
  hearChoice();
}

function handleKey(event: KeyboardEvent, zones: readonly Zone[]): void {
  const key = keyName(event);
  const step = KEY_STEPS[key];
  if (step !== undefined || key === 'Enter') {
    chooseKey(clamp(chosenKey.value + (step ?? 0), 0, MIDI_MAX));
    hearChoice();
  } else if (key === 'Up' || key === 'Down') {
    chooseZone(zones, clamp(chosenZone.value + (key === 'Up' ? 1 : -1), 0, zones.length - 1));
  } else {
    return;
  }
  consume(event);
}

function keyUnder({ clientX, clientY }: PointerEvent): number | undefined {
  const key = document.elementFromPoint(clientX, clientY)?.getAttribute('data-key');
  return key ? Number(key) : undefined;
}

interface Props {
  readonly zones: readonly Zone[];
  readonly keyOffset: number;
}

function Key({ zones, keyOffset, index }: Props & { index: number }): JSX.Element {
  const pitchClass = (((index + keyOffset) % 12) + 12) % 12;
  const white = WHITE.indexOf(pitchClass);
  const isRoot = chosenZone.value >= 0 && zones[chosenZone.value].rootKey === index;
  const isPlayed = playedKeys.value.has(index);
  const name = noteName(index + keyOffset);
  const classes = [
    white < 0 ? 'key black' : 'key white',
    !zones.some((zone) => zone.sample && covers(zone, index)) && 'silent',
    isRoot && 'root',
    isPlayed && 'played',
    index === chosenKey.value && 'chosen',
    heldKeys.value.includes(index) && 'held',
  ];
  return (
    <div
      class={classes.filter(Boolean).join(' ')}
      style={white < 0 ? placed(index, 1) : placed(index - pitchClass + white * WHITE_WIDTH, WHITE_WIDTH)}
      data-key={index}
      title={[`${name} (${index})`, isRoot && 'the root', isPlayed && 'played by the song']
        .filter(Boolean)
        .join(', ')}
    >
      {pitchClass === 0 && <span class="octave">{name}</span>}
    </div>
  );
}

/** A program's zones, above the keys that they lie on. */
export function Piano({ zones, keyOffset }: Props): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = ref.current;
    if (!box) return;
    const x = (box.scrollWidth * (chosenKey.value + 0.5)) / KEYS.length;
    if (x < box.scrollLeft || x > box.scrollLeft + box.clientWidth) box.scrollLeft = x - box.clientWidth / 2;
  }, [chosenKey.value]);
  const lanes = lanesOf(zones);
  const laneCount = lanes.reduce((most, lane) => Math.max(most, lane + 1), 1);
  const zone = chosenZone.value < 0 ? 'no zone' : `zone ${chosenZone.value + 1} of ${zones.length}`;
  return (
    <div
      ref={ref}
      class="piano"
      role="slider"
      aria-label="Keys and zones"
      aria-valuemin={0}
      aria-valuemax={MIDI_MAX}
      aria-valuenow={chosenKey.value}
      aria-valuetext={`${noteName(chosenKey.value + keyOffset)}, ${zone}`}
      tabIndex={0}
      data-focus="piano"
      data-pane
      onKeyDown={(event) => handleKey(event, zones)}
    >
      <div class="zones" style={{ '--lanes': Math.min(MOST_LANES, laneCount) }}>
        {zones.map((each, index) => (
          <div
            key={index}
            class={`zone ${index === chosenZone.value ? 'chosen' : ''} ${each.sample ? '' : 'silent'}`}
            style={{
              ...placed(each.lowestKey, each.highestKey - each.lowestKey + 1),
              bottom: `${(100 * lanes[index]) / laneCount}%`,
              height: `${100 / laneCount}%`,
            }}
            title={`${keysText(each, keyOffset)}: ${each.sample?.name ?? 'missing sample'}`}
            onPointerDown={() => chooseZone(zones, index)}
          />
        ))}
      </div>
      <div
        class="keys"
        onPointerDown={(press) => press.button === 0 && playByPointer(press, keyUnder, holdKey)}
      >
        {KEYS.map((key) => (
          <Key key={key} index={key} zones={zones} keyOffset={keyOffset} />
        ))}
      </div>
    </div>
  );
}
