import { signal } from '@preact/signals';

/** Far apart for neighbouring tracks, and with no run of look-alike greens. */
const TRACK_HUES = [207, 28, 140, 330, 50, 265, 178, 2, 88, 300, 228, 38, 160, 348, 68, 283];

interface Theme {
  readonly light: boolean;
  readonly highContrast: boolean;
  /** Pixels, in the code font. */
  readonly characterWidth: number;
  /** The value of a custom property of the style sheet. */
  readonly colour: (name: string) => string;
}

function readTheme(): Theme {
  const kind = document.body.dataset.vscodeThemeKind ?? '';
  const style = getComputedStyle(document.body);
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  if (ruler) ruler.font = style.getPropertyValue('--code-font');
  return {
    characterWidth: ruler?.measureText('0').width ?? 8,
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
  return theme.value.light ? `hsl(${hue} 72% ${47 - glare}%)` : `hsl(${hue} ${72 - glare}% ${64 - glare}%)`;
}
