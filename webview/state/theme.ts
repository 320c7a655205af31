import { signal } from '@preact/signals';

/** Far apart for neighbouring tracks, and with no run of look-alike greens. */
const TRACK_HUES = [207, 28, 140, 330, 50, 265, 178, 2, 88, 290, 215, 30, 160, 345, 60, 250];

interface Theme {
  readonly light: boolean;
  readonly highContrast: boolean;
  /** Pixels, in the code font. */
  readonly characterWidth: number;
  /** Pixels, in the font of the rest of the page. */
  readonly widthOf: (text: string) => number;
  /** The value of a custom property of the style sheet. */
  readonly colour: (name: string) => string;
}

function readTheme(): Theme {
  const kind = document.body.dataset.vscodeThemeKind ?? '';
  const style = getComputedStyle(document.body);
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  const widthIn = (font: string, text: string): number => {
    if (ruler) ruler.font = font;
    return ruler?.measureText(text).width ?? 8 * text.length;
  };
  const textFont = `12px ${style.fontFamily}`;
  return {
    characterWidth: widthIn(style.getPropertyValue('--code-font'), '0'),
    widthOf: (text) => widthIn(textFont, text),
    light: kind.includes('light'),
    highContrast: kind.includes('high-contrast'),
    colour: (name) => style.getPropertyValue(name).trim(),
  };
}

export const theme = signal(readTheme());

new MutationObserver(() => (theme.value = readTheme())).observe(document.documentElement, {
  attributeFilter: ['style'],
});

export function trackColour(track: number): string {
  const hue = TRACK_HUES[track % TRACK_HUES.length];
  // Yellows and greens look much brighter than blues of the same lightness.
  const glare = hue > 40 && hue < 190 ? 11 : 0;
  // Sixteen hues are too many to tell apart, so the second eight are greyer too.
  const grey = track % TRACK_HUES.length >= TRACK_HUES.length / 2 ? 34 : 0;
  return theme.value.light
    ? `hsl(${hue} ${72 - grey}% ${47 - glare}%)`
    : `hsl(${hue} ${72 - glare - grey}% ${64 - glare + grey / 4}%)`;
}
