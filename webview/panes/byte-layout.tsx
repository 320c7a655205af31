import type { JSX } from 'preact';
import type { BytePart } from '../../core/song/reading/glance';

/** A command's bytes in order, each stretch above its name and its value. */
export function ByteLayout({ parts }: { parts: readonly BytePart[] }): JSX.Element | null {
  if (parts.length === 0) return null;
  return (
    <div class="byte-layout">
      {parts.map(({ bytes, name, value, focused }, index) => (
        <div key={index} class={focused ? 'focused' : undefined}>
          <div>
            <code>{bytes}</code> <span class="muted">{name}</span>
          </div>
          {value}
        </div>
      ))}
    </div>
  );
}
