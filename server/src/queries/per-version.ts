// Indexes over the whole program, built at most once between two changes of it.
import type { ProgramFacts } from '../program/facts';

export function perVersion<Index>(build: (program: ProgramFacts) => Index): (program: ProgramFacts) => Index {
  const built = new WeakMap<ProgramFacts, { version: number; index: Index }>();
  return (program) => {
    let entry = built.get(program);
    if (entry?.version !== program.version) built.set(program, (entry = { version: program.version, index: build(program) }));
    return entry.index;
  };
}
