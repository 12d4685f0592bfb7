// A scalar is read, directly or through an alias, on a path where no definition reaches it. Each variable gives one warning.
import type { Variable } from '../../ir/ir';
import { textOf } from '../../queries/wording';
import type { Term } from '../../symbolic/api';
import { declaration } from '../declared';
import { bothHappen, isWidened, tracedCondition, unknownsOf } from '../evidence';
import { finding, Scene, storageText, when, type Finding, type Note } from '../finding';
import type { Moment, Timeline } from '../timeline';
import { atomsOf, Contains } from '../../symbolic/term';

export function uninitialized(timeline: Timeline): Finding[] {
  const { trace, procedure } = timeline;
  const findings: Finding[] = [];
  const reported = new Set<Variable | Term>();
  const report = (moment: Moment, base: Term | undefined, value: Term, unset: Term, subject: (scene: Scene) => string, origin: Note[]): void => {
    for (const atom of undefinedAtoms(value)) reported.add(atom);
    const scene = new Scene(timeline, moment, base);
    const message = `${subject(scene)} before it is set${when(timeline, trace.terms.and(unset, moment.event.guard))}`;
    findings.push(finding('uninitialized', [scene], message, [...origin, ...(base ? scene.aliasSteps() : []), ...scene.steps('read')]));
  };

  for (const moment of timeline.all('use', 'read')) {
    const { event } = moment;
    const { value } = event;
    if (!value || !(value.contains & Contains.undefined) || undefinedAtoms(value).every((atom) => reported.has(atom))) continue;
    const unset = trace.undefinedWhen(value);
    if (event.kind === 'use') {
      const { variable } = event;
      if (moment.calls.length > 0 || reported.has(variable) || !variable.local || !isShown(timeline, unset, event.guard)) continue;
      const { token, name } = variable.local;
      reported.add(variable);
      report(moment, undefined, value, unset, () => `'${name}' is read`,
        [{ procedure, span: { first: token, last: token }, message: `'${name}' is declared without a value` }]);
      continue;
    }
    for (const { place, base } of timeline.touches(moment, event.address)) {
      const { storage } = place;
      if (!storage || reported.has(base) || !isShown(timeline, unset, tracedCondition(trace, place, event.guard))) continue;
      reported.add(base);
      report(moment, base, value, unset, (scene) => {
        const lvalue = scene.inner.lvalue && textOf(scene.inner.procedure, scene.inner.lvalue);
        const object = storageText(storage);
        return !lvalue || object === `'${lvalue}'` ? `${object} is read${scene.within}` : `'${lvalue}', in ${object}, is read${scene.within}`;
      }, declaration(timeline, place, 'without a value'));
    }
  }
  return findings;
}

function undefinedAtoms(value: Term): Term[] {
  return atomsOf(value).filter(({ atom }) => atom!.meaning.kind === 'undefined');
}

function isShown({ trace }: Timeline, unset: Term, guard: Term): boolean {
  return unset !== trace.terms.false && !unknownsOf(unset).some(isWidened) && bothHappen(trace, unset, guard);
}
