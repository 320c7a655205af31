import type { Choices, PartChoice } from './choices';

/** What a part is called in the choices and on the screen: its channel, counted from 1. */
export function partKey(part: { readonly number: number }): number {
  return part.number + 1;
}

export function choiceFor(choices: Choices, part: { readonly number: number }): PartChoice {
  return choices.parts?.[partKey(part)] ?? {};
}
