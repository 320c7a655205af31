import { describe, expect, it } from 'vitest';
import { reportOn } from '../../../extension/commands/outcome-report';

const good = (name, ...notices) => ({ name, files: [`${name}.mid`], notices });
const bad = (name) => ({ name, files: [], notices: [], failure: 'It is cut short.' });
const report = (outcomes, wasCancelled = false) =>
  reportOn({ verb: 'Exported', folderName: 'out', outcomes, wasCancelled });

describe('the report on a batch', () => {
  it('gives the notices of a single song at once', () => {
    expect(report([good('a', 'Reverb was left out.')])).toEqual({
      severity: 'info',
      summary: 'Exported a.mid to out. Reverb was left out.',
      details: 'Exported a.mid to out.\n\na\n  Reverb was left out.\n',
    });
  });

  it('counts failures and remarks, and keeps them for the details', () => {
    expect(report([good('a'), bad('b'), good('c', 'Reverb was left out.')])).toEqual({
      severity: 'warning',
      summary: 'Exported 2 files to out. 1 failed. The report has remarks on 1 song.',
      details: 'Exported 2 files to out.\n\nb\n  Failed: It is cut short.\n\nc\n  Reverb was left out.\n',
    });
  });

  it('is an error if nothing came of it', () => {
    expect(report([bad('b')])).toMatchObject({
      severity: 'error',
      summary: 'Nothing was written. Failed: It is cut short.',
    });
  });

  it('says what a cancelled batch left', () => {
    expect(report([good('a')], true).summary).toBe('Cancelled. Exported a.mid to out.');
    expect(report([], true).summary).toBe('Cancelled. Nothing was written.');
  });

  it('moves notices that a notification would cut off into the details', () => {
    const { summary, details } = report([good('a', 'x'.repeat(600))]);
    expect(summary).toBe('Exported a.mid to out. The report has remarks on 1 song.');
    expect(details).toContain('x'.repeat(600));
  });
});
