import { type Signal, signal } from '@preact/signals';
import * as v from 'valibot';
import { hostApi } from '../host';

/** Values are stored by name and checked when read, so one that an older release wrote can never break the page. */
const PREFERENCES_KEY = 'bytescore.preferences';
const storedSchema = v.fallback(v.record(v.string(), v.unknown()), () => ({}));

const editorState = v.parse(storedSchema, hostApi.getState());

function readPreferences(): Record<string, unknown> {
  try {
    return v.parse(storedSchema, JSON.parse(localStorage.getItem(PREFERENCES_KEY) ?? '{}'));
  } catch {
    return {};
  }
}

function writePreference(name: string, value: unknown): void {
  try {
    localStorage.setItem(PREFERENCES_KEY, JSON.stringify({ ...readPreferences(), [name]: value }));
  } catch {
    // Storage can be switched off. The editor's own state still has the value.
  }
}

function onChange<Value>(source: Signal<Value>, store: (value: Value) => void): void {
  let subscribed = false;
  source.subscribe((value) => {
    if (subscribed) store(value);
  });
  subscribed = true;
}

/** A value of this editor that survives a window reload. */
export function saved<Value>(
  name: string,
  schema: v.GenericSchema<Value>,
  initial: NoInfer<Value>,
): Signal<Value> {
  const stored = editorState[name];
  const value = signal(stored !== undefined && v.is(schema, stored) ? stored : initial);
  onChange(value, (changed) => {
    editorState[name] = changed;
    hostApi.setState(editorState);
  });
  return value;
}

/** A saved value that new editors start from too. */
export function preference<Value>(
  name: string,
  schema: v.GenericSchema<Value>,
  initial: NoInfer<Value>,
): Signal<Value> {
  const shared = readPreferences()[name];
  const value = saved(name, schema, v.is(schema, shared) ? shared : initial);
  onChange(value, (changed) => writePreference(name, changed));
  return value;
}
