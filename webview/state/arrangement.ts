// Shares the window out among the panes. The command list is served first, and the others fold away before it suffers.
import { clamp } from '../../core/base/numbers';

export type Pane = 'songs' | 'sidebar' | 'roll' | 'hex';

export interface PaneWish {
  readonly isWanted: boolean;
  /** It is shown even where it would fold away. */
  readonly isInsisted: boolean;
  /** Pixels, if the user has chosen. */
  readonly size?: number;
  /** Pixels, for what stands in the roll's place and needs more room than it. */
  readonly least?: { readonly width: number; readonly height: number };
}

/** By pane, its width in pixels, or the roll's height; 0 for one that is not shown. */
export interface Arrangement extends Readonly<Record<Pane, number>> {
  /** The sidebar stands beside the roll alone, and the list runs on beneath both. */
  readonly isSidebarShort: boolean;
  readonly sidebarHeight: number;
}

/** Pixels. */
export const SMALLEST_PANE = 120;
const LIST_WIDTH = { least: 440, good: 600, ample: 860 };
/** For 8 and 16 bytes a line, after an offset of up to six digits. */
const HEX_WIDTH = { narrow: 254, wide: 428 };
const LEAST_ROLL = { width: 400, height: 150 };
/** The transport and the status bar. */
const BARS_HEIGHT = 57;
/** What the bars and ten rows take. */
const LEAST_CODE_HEIGHT = 310;
/** A pane that is insisted on, or dragged, takes no more of its room than this. */
const LARGEST_SHARE = 0.7;

export function arrange(
  { width, height }: { readonly width: number; readonly height: number },
  wishOf: (pane: Pane) => PaneWish,
): Arrangement {
  /** Whether a pane fits goes by its usual size, so that dragging a splitter never makes it vanish. */
  const sizeOf = (pane: Pane, usual: number, room: number, reserved: number): number => {
    const { isWanted, isInsisted, size = usual } = wishOf(pane);
    if (!isWanted || (room - usual < reserved && !isInsisted)) return 0;
    const largest = Math.min(room * LARGEST_SHARE, Math.max(usual, room - reserved / 2));
    return Math.round(Math.max(SMALLEST_PANE, Math.min(size, largest)));
  };

  const { least = LEAST_ROLL } = wishOf('roll');
  const usualRoll = Math.max(least.height, Math.min(0.38 * height, height - LEAST_CODE_HEIGHT));
  const roll = sizeOf('roll', usualRoll, height, LEAST_CODE_HEIGHT);
  const songs = sizeOf('songs', clamp(0.21 * width, 200, 360), width, LIST_WIDTH.least);

  const rest = width - songs;
  const usualSidebar = clamp(0.22 * rest, 200, 270);
  const sidebar = sizeOf('sidebar', usualSidebar, rest, roll > 0 ? least.width : LIST_WIDTH.least);
  const besideTallSidebar = (songs > 0 ? LIST_WIDTH.ample : LIST_WIDTH.good) + HEX_WIDTH.narrow;
  const isSidebarShort = roll > 0 && rest - usualSidebar < besideTallSidebar;

  const code = rest - (isSidebarShort ? 0 : sidebar);
  const usualHex = code - HEX_WIDTH.wide >= LIST_WIDTH.ample ? HEX_WIDTH.wide : HEX_WIDTH.narrow;
  const hex = sizeOf('hex', usualHex, code, LIST_WIDTH.good);
  return {
    songs,
    sidebar,
    roll,
    hex,
    isSidebarShort,
    sidebarHeight: isSidebarShort ? roll : height - BARS_HEIGHT,
  };
}
