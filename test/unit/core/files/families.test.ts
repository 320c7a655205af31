import { describe, expect, it } from 'vitest';
import { CONTAINERS, familyOf, FORMATS } from '../../../../core/files/registry';

describe('a family', () => {
  it.each([...FORMATS, ...CONTAINERS])('is where the page looks for it: $id', async (kind) => {
    const name = familyOf(kind.id);
    const { formats, containers = [] } = (await import(`../../../../core/formats/${name}/index.ts`))[name];
    expect([...formats, ...containers]).toContain(kind);
  });
});
