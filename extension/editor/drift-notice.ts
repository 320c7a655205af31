import type { ToPage } from '../../core/protocol/to-page';
import { driftNotice } from '../../core/song/analysis/out-of-step';
import type { Shown } from './presenter';

/** An edit's result, led by what only playing the song shows: that a track has gone out of step. */
export function withDriftNotice(result: ToPage, before: Shown | undefined, after: Shown | undefined): ToPage {
  const drift = before && after && driftNotice(before.analysis.listing, after.analysis.listing);
  if (!drift || result.type !== 'editResult') return result;
  return { ...result, notice: result.notice ? `${drift} ${result.notice}` : drift };
}
