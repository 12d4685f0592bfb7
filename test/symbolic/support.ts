// Asks questions at the places that a test program marks with /*@name*/, each just before a statement.
import { Analysis } from '../../server/src/queries/analysis';
import { analyse } from '../support/fixture';

export async function program(text, settings?) {
  const fixture = await analyse({ 'a.c': text }, settings);
  const analysis = new Analysis(fixture.program);
  const file = fixture.path('a.c');
  const offset = (mark) => {
    const marker = new RegExp(`/\\*@${mark}\\*/\\s*`).exec(fixture.text('a.c'));
    return marker.index + marker[0].length;
  };
  const relate = (mark, left, right) => analysis.relate(file, offset(mark), left, right);
  const state = (mark, ...expressions) => analysis.state(file, offset(mark), expressions);
  return {
    facts: fixture.program,
    edit: (changed) => fixture.update({ 'a.c': changed }),
    relate,
    state,
    /** The verdict, with its condition. */
    verdict(mark, left, right) {
      const { verdict, condition } = relate(mark, left, right);
      return condition ? `${verdict} when ${condition}` : verdict;
    },
    /** The value of one expression, by condition. */
    values: (mark, expression) =>
      Object.fromEntries(state(mark, expression).contexts.map(({ condition, values }) => [condition, values[expression]])),
    /** The source text of each step of a trail. */
    trail: (mark, left, right) => relate(mark, left, right).trail.map(({ location }) => fixture.text('a.c').slice(location.start, location.end)),
  };
}
