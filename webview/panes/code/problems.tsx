import type { JSX } from 'preact';
import { hexOffset } from '../../../core/base/numbers';
import { tooltipOf } from '../../actions/action';
import { NAVIGATION } from '../../actions/navigation-actions';
import { VIEW } from '../../actions/view-actions';
import { ActionButton, Icon } from '../../controls';
import { type Problem, problems } from '../../state/problems';
import { showRowAt } from '../../state/selection';
import { offsetText } from '../../state/song';

function ProblemLine({ problem }: { problem: Problem }): JSX.Element {
  const { severity, offset, message, inContainer } = problem;
  const content = (
    <>
      <Icon name={severity} class={severity} />
      <code class="muted">{inContainer ? `file ${hexOffset(offset)}` : `0x${offsetText(offset)}`}</code>
      <span>{message}</span>
    </>
  );
  if (inContainer) return <div class="problem">{content}</div>;
  return (
    <button
      class="problem"
      tabIndex={-1}
      title={`Go to it. ${tooltipOf(NAVIGATION.nextProblem)}`}
      onClick={() => showRowAt(offset)}
    >
      {content}
    </button>
  );
}

export function Problems(): JSX.Element {
  return (
    <section class="problems" aria-label="Problems">
      <div class="problem-list" tabIndex={0}>
        {problems.value.map((problem, index) => (
          <ProblemLine key={index} problem={problem} />
        ))}
      </div>
      <ActionButton
        action={{ ...VIEW.problems, title: 'Hide the problems', icon: 'close', checked: undefined }}
      />
    </section>
  );
}
