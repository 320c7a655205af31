import { hexOffset } from '../../base/numbers';
import { showTimes } from '../../kit/listing/music-terms';
import type { Effect } from './tracer';

function withPlays(text: string, plays: number | undefined): string {
  if (plays === undefined || plays === 1) return text;
  return `${text}, ${Number.isFinite(plays) ? showTimes(plays) : 'for ever'}`;
}

/** Empty for what a reader need not be told. */
function effectText(effect: Effect, nameOf: (variable: number) => string): string {
  switch (effect.type) {
    case 'note': {
      const length = effect.length === undefined ? '' : `, length ${effect.length}`;
      return `note ${effect.key}, velocity ${effect.velocity}${length}`;
    }
    case 'branch':
      return effect.taken ? 'taken' : 'skipped';
    case 'test':
      return String(effect.result);
    case 'draw':
      return `drew ${effect.value}`;
    case 'read':
      return `${nameOf(effect.variable)} is ${effect.value}`;
    case 'write':
      return `${nameOf(effect.variable)} = ${effect.value}`;
    case 'jump':
      return `to ${hexOffset(effect.to)}`;
    case 'call':
      return withPlays(`call ${hexOffset(effect.to)}`, effect.plays);
    case 'loop':
      return withPlays('loop', effect.plays);
    case 'repeat':
    case 'leave':
      return effect.type;
    case 'reset':
      return '';
  }
}

/** How expressions and traces name a variable by its number. */
export function numberedName(variable: number): string {
  return `var${variable}`;
}

/** What one run of a command did: "var0 is 3; var0 = 2". */
export function effectsText(effects: readonly Effect[], nameOf = numberedName): string {
  return effects
    .map((effect) => effectText(effect, nameOf))
    .filter(Boolean)
    .join('; ');
}
