import { describe, it } from 'vitest';
import { EDIT_PROPERTIES, opened } from '../../../../support/edits';
import { ownSequences } from '../../../../support/sequences';

const RUNS = 15;

describe.each(ownSequences())('editing $name', ({ song }) => {
  it.each(Object.entries(EDIT_PROPERTIES))('%s', (_, check) => check(opened(song), RUNS));
});
