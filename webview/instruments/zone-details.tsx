import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { showPan } from '../../core/kit/listing/music-terms';
import type { Envelope, Program, Sample } from '../../core/model/instruments';
import { envelopeOutline, type Point, waveOutline } from '../../core/song/instruments/outlines';
import * as words from '../../core/song/instruments/words';
import { isEnabled } from '../actions/action';
import { ActionButton, Button } from '../controls';
import { INSTRUMENTS } from './actions';
import type { Bank } from './bank';
import { chosenKey, chosenZone } from './choice';
import { ZoneFields } from './zone-fields';

const WAVE_COLUMNS = 700;

interface DrawingProps {
  readonly label: string;
  readonly points: readonly Point[];
  /** Where the shaded part starts, from 0 to 1, and what it is. */
  readonly part?: { readonly from: number; readonly name: string };
}

function Drawing({ label, points, part }: DrawingProps): JSX.Element {
  return (
    <div class="drawing" role="img" aria-label={label}>
      {part && (
        <span class="drawing-part muted" style={{ left: `${100 * part.from}%` }}>
          {part.name}
        </span>
      )}
      <svg viewBox="0 -0.03 1 1.06" preserveAspectRatio="none">
        <polyline points={points.map(([x, y]) => `${x.toFixed(4)},${(1 - y).toFixed(3)}`).join(' ')} />
      </svg>
    </div>
  );
}

function EnvelopeFigure({ envelope }: { envelope: Envelope }): JSX.Element {
  const { points, releaseAt } = envelopeOutline(envelope);
  return (
    <figure class="envelope">
      <Drawing label="Envelope" points={points} part={{ from: releaseAt, name: 'key up' }} />
      <figcaption>
        {words.envelopeTexts(envelope).map(([stage, text]) => (
          <span key={stage}>
            <span class="muted">{stage}</span> {text}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

function SampleFigure({ sample }: { sample: Sample }): JSX.Element {
  const { name, rate, length, loopStart, encoding, size, source } = sample;
  const points = useMemo(() => waveOutline(sample.pcm(), WAVE_COLUMNS), [sample]);
  const stored = [`${Math.round(rate)} Hz`, encoding, words.sizeText(size), words.secondsText(length / rate)];
  const facts = source === 'recorded' ? [...stored, words.loopText(sample)] : [encoding];
  const part = loopStart === undefined ? undefined : { from: loopStart / length, name: 'loop' };
  return (
    <figure class="waveform">
      <Drawing label="Waveform" points={points} part={part} />
      <figcaption>
        <span class="clipped" title={name}>
          {name}
        </span>
        {facts.map((fact) => (
          <span key={fact} class="muted">
            {fact}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

export function ZoneDetails({ bank, program }: { bank: Bank; program: Program }): JSX.Element {
  if (chosenZone.value < 0) return <p class="muted">This key has no zone, so it is silent.</p>;
  const zone = program.zones[chosenZone.value];
  const { keyOffset } = bank.format.midi;
  const { replaceSample, exportSample } = INSTRUMENTS;
  const facts = [
    words.keysText(zone, keyOffset),
    zone.velocities && `velocity ${zone.velocities.join(' to ')}`,
    zone.hasFixedPitch ? 'fixed pitch' : `root ${words.rootText(zone, keyOffset)}`,
    `pan ${showPan(zone.pan)}`,
    zone.unexpressed?.length && `with ${zone.unexpressed.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <>
      <div class="zone-heading">
        <strong>
          Zone {chosenZone.value + 1} of {program.zones.length}
        </strong>
        <span class="zone-facts">{facts}</span>
        {isEnabled(replaceSample) && (
          <Button class="text-button" tooltip={replaceSample.title} onClick={replaceSample.run}>
            Replace…
          </Button>
        )}
        <ActionButton action={exportSample} />
      </div>
      <div class="figures">
        <EnvelopeFigure envelope={zone.envelopeAt?.(chosenKey.value) ?? zone.envelope} />
        {zone.sample ? (
          <SampleFigure sample={zone.sample} />
        ) : (
          <p class="waveform warning">The bank lacks this zone’s sample, so it is silent.</p>
        )}
      </div>
      <ZoneFields bank={bank} program={program.program} zoneKey={zone.lowestKey} />
    </>
  );
}
