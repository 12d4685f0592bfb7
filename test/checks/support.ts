// Runs the checker on texts and gives its warnings by line.
import { Checker } from '../../server/src/checks/checker';
import { analyse } from '../support/fixture';

export function finish(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

export async function checked(sources) {
  const fixture = await analyse(sources);
  const checker = new Checker(fixture.program, { read: fixture.read });
  const lineOf = ({ file, start }) => fixture.read(file).slice(0, start).split('\n').length;
  const warnings = (name) => finish(checker.warnings(fixture.path(name))).map((warning) => ({ ...warning, line: lineOf(warning.location) }));
  return { fixture, checker, lineOf, warnings };
}
