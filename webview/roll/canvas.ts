import { computed } from '@preact/signals';
import { theme } from '../state/theme';
import type { Geometry } from './view';

export type Pen = CanvasRenderingContext2D;

export const palette = computed(() => {
  const { colour, light, highContrast } = theme.value;
  return {
    light,
    highContrast,
    background: colour('--vscode-editor-background'),
    ink: colour('--vscode-editor-foreground'),
    muted: colour('--muted'),
    accent: colour('--vscode-focusBorder'),
    font: `10px ${colour('--vscode-font-family')}`,
  };
});

/** Clears a canvas and sizes it for the display. Drawing is then in CSS pixels. */
export function freshPen(canvas: HTMLCanvasElement, { width, height }: Geometry): Pen | null {
  const scale = window.devicePixelRatio;
  if (canvas.width !== Math.round(width * scale)) canvas.width = Math.round(width * scale);
  if (canvas.height !== Math.round(height * scale)) canvas.height = Math.round(height * scale);
  const pen = canvas.getContext('2d');
  if (!pen) return null;
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = palette.value.font;
  pen.textBaseline = 'middle';
  return pen;
}

export function clipped(
  pen: Pen,
  x: number,
  y: number,
  width: number,
  height: number,
  draw: () => void,
): void {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  draw();
  pen.restore();
}

export function wash(
  pen: Pen,
  colour: string,
  alpha: number,
  x: number,
  y: number,
  width: number,
  height: number,
): void {
  pen.fillStyle = colour;
  pen.globalAlpha = alpha;
  pen.fillRect(x, y, width, height);
  pen.globalAlpha = 1;
}
