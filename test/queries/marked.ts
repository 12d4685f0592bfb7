// Analyses sources in which `/*@name*/` marks the offset that follows it, and gives answers as short texts.
import { Analysis } from '../../server/src/queries/analysis';
import { analyse } from '../support/fixture';

export async function marked(sources, settings?) {
  const files = typeof sources === 'string' ? { 'a.c': sources } : sources;
  const fixture = await analyse(files, settings);
  const analysis = new Analysis(fixture.program);
  const at = (mark = ''): [string, number] => {
    const marker = `/*@${mark}*/`;
    const name = Object.keys(files).find((each) => fixture.text(each)?.includes(marker));
    return [fixture.path(name), fixture.text(name).indexOf(marker) + marker.length];
  };
  return {
    ...fixture,
    analysis,
    at,
    hover: (mark?) => analysis.hover(...at(mark)),
    aliases: (mark?, scope?) => analysis.aliases(...at(mark), scope),
    relate: (left, right, mark?) => analysis.relate(...at(mark), left, right),
    state: (expressions?, mark?) => analysis.state(...at(mark), expressions),
    textAt: ({ file, start, end }) => fixture.read(file).slice(start, end),
  };
}

/** `must q`, `may r when n > 0`, `same-object s at -4`, `untraced t`. */
export function listed({ aliases }) {
  return aliases.map(({ kind, expression, traced, condition, distance }) =>
    `${traced ? kind : 'untraced'} ${expression}${condition ? ` when ${condition}` : ''}${distance ? ` at ${distance}` : ''}`);
}

export function targets({ pointsTo }) {
  return pointsTo.map(({ label }) => label);
}
