// Runs the preprocessor on texts in memory. The main file is /main.c; <headers> are looked for in /inc, then /sys.
import { Preprocessor } from '../../../server/src/c/preprocessor/preprocessor';
import { spell } from '../../../server/src/c/preprocessor/tokens';

export function project(sources, options = {}) {
  const texts = new Map(Object.entries(typeof sources === 'string' ? { '/main.c': sources } : sources));
  const preprocessor = new Preprocessor({ read: (path) => texts.get(path) });
  const flags = { target: 'LP64', macros: [], quotePaths: [], includePaths: ['/inc'], systemPaths: ['/sys'], forcedIncludes: [], ...options };
  return {
    texts,
    unit: (path = '/main.c') => preprocessor.unit(path, flags),
    steps: () => preprocessor.steps('/main.c', flags),
    replace(from, to, path = '/main.c') {
      if (!texts.get(path).includes(from)) throw new Error(`${path} lacks ${from}`);
      texts.set(path, texts.get(path).replace(from, () => to));
      return this.unit();
    },
  };
}

export const preprocess = (sources, options = {}) => project(sources, options).unit();
export const spelled = (tokens) => Array.from(tokens, spell).join(' ');
export const declarations = (unit) => unit.runs.map(({ run }) => spelled(run.tokens));
export const messages = (unit) => unit.problems.map(({ message }) => message);

/** All tokens, of text that must raise no problem. */
export function expanded(sources, options = {}) {
  const unit = preprocess(sources, options);
  if (unit.problems.length > 0) throw new Error(messages(unit).join('\n'));
  return declarations(unit).join(' ');
}
