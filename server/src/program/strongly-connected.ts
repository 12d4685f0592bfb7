/** Tarjan's strongly connected components, each after those it leads to, without recursion. Edges that leave `nodes` are ignored. */
export function stronglyConnected<Node>(nodes: readonly Node[], next: (node: Node) => readonly Node[]): Node[][] {
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const visited = new Int32Array(nodes.length);
  const lowest = new Int32Array(nodes.length);
  const done = new Uint8Array(nodes.length);
  const components: Node[][] = [];
  const waiting: number[] = [];
  const path: { node: number; targets: readonly Node[]; at: number }[] = [];
  let clock = 0;
  const enter = (node: number): void => {
    visited[node] = lowest[node] = ++clock;
    waiting.push(node);
    path.push({ node, targets: next(nodes[node]), at: 0 });
  };
  for (let start = 0; start < nodes.length; start++) {
    if (!visited[start]) enter(start);
    while (path.length > 0) {
      const frame = path[path.length - 1];
      const { node } = frame;
      if (frame.at < frame.targets.length) {
        const target = numbers.get(frame.targets[frame.at++]);
        if (target === undefined || done[target]) continue;
        if (visited[target]) lowest[node] = Math.min(lowest[node], visited[target]);
        else enter(target);
        continue;
      }
      path.pop();
      if (lowest[node] === visited[node]) {
        const members = waiting.splice(waiting.lastIndexOf(node)).sort((a, b) => a - b);
        for (const member of members) done[member] = 1;
        components.push(members.map((member) => nodes[member]));
      } else {
        const parent = path[path.length - 1].node;
        lowest[parent] = Math.min(lowest[parent], lowest[node]);
      }
    }
  }
  return components;
}
