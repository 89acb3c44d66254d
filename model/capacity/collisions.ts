/** In the slots `[from, to)`, the reported work of several projects needs more of the resource than there is. */
export interface Collision {
  readonly resource: string;
  readonly from: number;
  readonly to: number;
}

const KEPT_COLLISIONS = 100;

/** The earlier collisions with those found now. One that is found again replaces its earlier form. */
export function withCollisions<Item extends Collision>(earlier: readonly Item[], found: readonly Item[]): Item[] {
  const isFoundAgain = (old: Item) =>
    found.some(({ resource, from, to }) => resource === old.resource && from < old.to && to > old.from);
  return [...earlier.filter((old) => !isFoundAgain(old)), ...found].slice(-KEPT_COLLISIONS);
}
