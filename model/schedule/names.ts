import { groupBy } from "../../base/collections.ts";

const MOST_NAMED = 10;

/** By id. Names that read the same get their ids behind them, as in `Programme (flats)`. */
export function distinctNames(items: readonly { readonly id: string; readonly name?: string }[]): Map<string, string> {
  const plain = (name: string) => name.toLowerCase().replace(/\s+/g, " ").trim();
  const namesakes = groupBy(items, ({ id, name = id }) => plain(name));
  return new Map(
    items.map(({ id, name = id }) => [
      id,
      name === id || namesakes.get(plain(name))?.length === 1 ? name : `${name} (${id})`,
    ]),
  );
}

export function listOf(items: readonly string[]): string {
  const more = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "";
  return items.slice(0, MOST_NAMED).join(", ") + more;
}
