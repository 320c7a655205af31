/** A command's action whose code is loaded only if it runs, so that the others start no later for it. */
export function onDemand<Name extends string, Arguments extends unknown[]>(
  load: () => Promise<Record<NoInfer<Name>, (...values: Arguments) => Promise<void>>>,
  name: Name,
): (...values: Arguments) => Promise<void> {
  return async (...values) => (await load())[name](...values);
}
