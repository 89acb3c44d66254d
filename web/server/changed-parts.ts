/** Gives a function that returns the parts of the state which were replaced since its last call; at first, all. */
export function changedPartsOf<State extends object>(current: () => State): () => Partial<State> | undefined {
  const sent = new Map<string, unknown>();
  return () => {
    const changed = Object.entries(current()).filter(([key, part]) => sent.get(key) !== part);
    for (const [key, part] of changed) sent.set(key, part);
    return changed.length === 0 ? undefined : (Object.fromEntries(changed) as Partial<State>);
  };
}
