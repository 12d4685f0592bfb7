// The questions users ask, by file and offset. Answers are kept until the facts change.
import type { StateResult } from '../../../shared/protocol';
import type { ProgramFacts } from '../program/facts';
import { aliasesOf, answerFor, type Answer } from './aliases';
import { hoverOf } from './hover';
import { findOccurrences } from './occurrences';
import { relateAt } from './relate';
import type { Aliases, AliasHover, Relation, SearchProgress } from './results';
import { stateAt } from './state';
import { subjectsAt } from './subject';
import { positionsAt } from './typed';

/** Enough to go from a hover to its "Why?" and back; few, because each holds on to a symbolic state. */
const MAX_KEPT_ANSWERS = 16;

/** `function`: each expression once, at the point. `occurrences`: each traced place in the function. `workspace`: each place anywhere. */
type Scope = 'function' | 'occurrences' | 'workspace';

export class Analysis {
  private readonly answers = new Map<string, Answer>();
  private version?: number;

  constructor(private readonly program: ProgramFacts) {}

  hover(file: string, offset: number): AliasHover | null {
    const answer = this.answerAt(file, offset);
    return answer ? hoverOf(answer) : null;
  }

  aliases(file: string, offset: number, scope: Scope = 'function'): Aliases | null {
    const search = this.aliasSteps(file, offset, scope);
    for (;;) {
      const step = search.next();
      if (step.done) return step.value;
    }
  }

  /** `aliases` in short steps. It must be dropped when the facts change. */
  *aliasSteps(file: string, offset: number, scope: Scope): Generator<SearchProgress, Aliases | null> {
    // A cursor, unlike a mouse, often stands just after the word that is meant.
    const answer = this.answerAt(file, offset) ?? this.answerBefore(file, offset);
    if (!answer) return null;
    return scope === 'function' ? aliasesOf(answer) : yield* findOccurrences(this.program, answer, scope === 'workspace');
  }

  /** Throws a `QueryError` for a position outside any function and for an expression that cannot be read. */
  relate(file: string, offset: number, left: string, right: string): Relation {
    return relateAt(this.program, positionsAt(this.program, file, offset), left, right);
  }

  /** Throws as `relate` does. */
  state(file: string, offset: number, expressions?: readonly string[]): StateResult {
    return stateAt(this.program, positionsAt(this.program, file, offset), expressions);
  }

  private answerBefore(file: string, offset: number): Answer | undefined {
    const answer = offset > 0 ? this.answerAt(file, offset - 1) : undefined;
    return answer?.range.end === offset ? answer : undefined;
  }

  private answerAt(file: string, offset: number): Answer | undefined {
    const { program, answers } = this;
    if (this.version !== program.version) answers.clear();
    this.version = program.version;
    const subjects = subjectsAt(program, file, offset);
    if (subjects.length === 0) return undefined;
    const [{ procedure, expression }] = subjects;
    const key = `${procedure.id} ${expression.first} ${expression.last} ${expression.kind}`;
    let answer = answers.get(key);
    if (!answer) {
      if (answers.size === MAX_KEPT_ANSWERS) answers.delete(answers.keys().next().value!);
      answers.set(key, (answer = answerFor(program, subjects)));
    }
    return answer;
  }
}
