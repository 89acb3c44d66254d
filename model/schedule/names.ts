import { groupBy } from "../../base/collections.ts";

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
