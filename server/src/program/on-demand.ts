/**
 * Memoises a computation over an acyclic graph of any depth. `compute` yields each key whose result it needs, and is resumed
 * once that result is known.
 */
export function onDemand<Key, Result>(compute: (key: Key) => Generator<Key, Result>): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (wanted) => {
    const stack = results.has(wanted) ? [] : [{ key: wanted, steps: compute(wanted) }];
    while (stack.length > 0) {
      const { key, steps } = stack[stack.length - 1];
      const step = steps.next();
      if (step.done) {
        results.set(key, step.value);
        stack.pop();
      } else if (!results.has(step.value)) {
        stack.push({ key: step.value, steps: compute(step.value) });
      }
    }
    return results.get(wanted)!;
  };
}
