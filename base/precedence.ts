export type Ordering<Node> = { readonly order: Node[] } | { readonly cycle: Node[] };

/** Orders nodes so that predecessors come first, or finds a cycle, listed in the direction of its links. */
export function orderByPrecedence<Node>(
  nodes: readonly Node[],
  predecessorsOf: (node: Node) => readonly Node[],
): Ordering<Node> {
  const order: Node[] = [];
  const state = new Map<Node, "open" | "done">();
  // An explicit stack, because a chain of 10,000 activities would overflow the call stack.
  const path: { node: Node; pending: Node[] }[] = [];
  const enter = (node: Node) => {
    state.set(node, "open");
    path.push({ node, pending: predecessorsOf(node).toReversed() });
  };
  for (const root of nodes) {
    if (!state.has(root)) enter(root);
    for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
      const next = top.pending.pop();
      if (next === undefined) {
        state.set(top.node, "done");
        order.push(top.node);
        path.pop();
      } else if (state.get(next) === "open") {
        const loop = path.slice(path.findIndex(({ node }) => node === next) + 1);
        return { cycle: [next, ...loop.map(({ node }) => node).reverse()] };
      } else if (!state.has(next)) enter(next);
    }
  }
  return { order };
}
