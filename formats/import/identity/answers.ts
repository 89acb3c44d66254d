import { keyOf } from "../dated/plan.ts";
import type { Decisions } from "../read-options.ts";
import { spellingOf } from "./spelling.ts";

/** The other names that the user has given to this resource, also by way of a third name. */
export function namesSameAs(name: string, { same = [] }: Decisions): string[] {
  const found = new Map([[spellingOf(name), name]]);
  for (const spelling of found.keys())
    for (const names of same)
      if (names.some((each) => spellingOf(each) === spelling))
        for (const each of names) found.set(spellingOf(each), each);
  return [...found.values()].slice(1);
}

/** Whether the user has said that these differ. Each may go by several names. */
export function areToldApart(
  first: readonly string[],
  second: readonly string[],
  { notSame = [] }: Decisions,
): boolean {
  return notSame.some((names) => {
    const among = (own: readonly string[]) => {
      const exact = names.filter((name) => own.some((each) => keyOf(each) === keyOf(name)));
      return exact.length > 0 ? exact : names.filter((name) => own.map(spellingOf).includes(spellingOf(name)));
    };
    const others = among(second);
    return among(first).some((name) => others.some((other) => other !== name));
  });
}
