// Ways to break the analysis on purpose, from outside. The checks are worth trusting only if they notice each one.
import type { ProgramFacts, Regions } from '../../server/src/program/facts';
import type { Sabotage } from './analyser';

/** `original` with some methods replaced; the rest still run on the original. */
function overriding<T extends object>(original: T, replacements: Partial<T>): T {
  return new Proxy(original, {
    get(target, key) {
      const member = replacements[key as keyof T] ?? target[key as keyof T];
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

const inFacts = (change: (facts: ProgramFacts) => Partial<ProgramFacts>): Sabotage => ({ facts: (facts) => overriding(facts, change(facts)) });

const inRegions = (change: (regions: Regions) => Partial<Regions>) => inFacts((facts) => ({
  regions: (procedure) => overriding(facts.regions(procedure), change(facts.regions(procedure))),
}));

export const SABOTAGE: Readonly<Record<string, Sabotage>> = {
  'one-byte-pointees': inRegions((regions) => ({ mayOverlap: (left, _leftSize, right) => regions.mayOverlap(left, 1, right, 1) })),
  'calls-write-nothing': inRegions(() => ({ callMayWrite: () => false })),
  'parameters-point-nowhere': inRegions((regions) => ({ parameter: () => regions.nothing })),
  'first-caller-only': inFacts((facts) => ({ callers: (callee) => facts.callers(callee).slice(0, 1) })),
  'first-callee-only': inFacts((facts) => ({ callees: (caller, call) => {
    const { procedures, unknown } = facts.callees(caller, call);
    return { procedures: procedures.slice(0, 1), unknown };
  } })),
  'globals-keep-initial-values': inFacts(() => ({ startsProgram: () => true })),
  'integers-drop-pointers': { settings: { integersHoldPointers: false } },
  'memmove-copies-nothing': { models: 'void *memmove(void *to, const void *from, unsigned long size) { return to; }' },
  'realloc-forgets-contents': { models: 'void *malloc(unsigned long);\nvoid *realloc(void *old, unsigned long size) { return malloc(size); }' },
  'threads-never-run': { models: 'int pthread_create(void *thread, const void *attributes, void *(*start)(void *), void *argument) { return 0; }' },
};

export function sabotageNamed(name?: string): Sabotage | undefined {
  if (name !== undefined && !(name in SABOTAGE)) throw new Error(`--sabotage takes one of: ${Object.keys(SABOTAGE).join(', ')}.`);
  return name === undefined ? undefined : SABOTAGE[name];
}
