import type { JSX } from 'preact';
import type { Diagnostic } from '../../../core/model/diagnostic';
import type { Row } from '../../../core/model/listing';
import type { BreakpointMark } from '../../../core/protocol/debug';
import { canRun } from '../../../core/song/debug/line-map';
import { GUTTER_MENU } from '../../actions/menus';
import { Icon } from '../../controls';
import { breakpoints, debugStop, tellDebugger } from '../../state/debugging';
import { openMenu } from '../../widgets/menu';

function iconOf({ kind, isEnabled }: BreakpointMark): string {
  return `debug-breakpoint${kind === 'plain' ? '' : `-${kind}`}${isEnabled ? '' : '-disabled'}`;
}

/** The left edge of a row: its breakpoint or its problem, and the debugger's arrow. */
export function Gutter({ row, problem }: { row: Row; problem: Diagnostic | undefined }): JSX.Element {
  const { offset } = row;
  const mark = breakpoints.value.get(offset);
  const role = debugStop.value?.offset === offset ? debugStop.value.role : undefined;
  const takesBreakpoint = canRun(row);
  return (
    <span
      class={takesBreakpoint ? 'gutter takes-breakpoint' : 'gutter'}
      data-hover={problem && !mark ? true : undefined}
      title={mark?.tooltip ?? (takesBreakpoint && !problem ? 'Click to add a breakpoint (F9)' : undefined)}
      // A press selects the row, whose drag takes the click.
      onPointerDown={({ button }) =>
        button === 0 && takesBreakpoint && tellDebugger({ type: 'breakpoint', offset, change: 'toggle' })
      }
      onContextMenu={(event) => takesBreakpoint && openMenu(event, GUTTER_MENU)}
    >
      {mark && <Icon name={iconOf(mark)} class={mark.isEnabled ? 'breakpoint' : 'breakpoint off'} />}
      {mark && <span class="spoken">{mark.tooltip}</span>}
      {role && <Icon name="debug-stackframe" class={`arrow arrow-${role}`} />}
      {problem && !mark && !role && <Icon name={problem.severity} class={problem.severity} />}
    </span>
  );
}
