// The questions users ask, by file and offset. Answers are kept until the facts change.
import type { StateResult } from '../../../shared/protocol';
import type { ProgramFacts } from '../program/facts';
import { QueryError, type Aliases, type Hover, type Relation, type SearchProgress } from './results';

export declare class Analysis {
  constructor(program: ProgramFacts);
  hover(file: string, offset: number): Hover | null;
  aliases(file: string, offset: number, scope?: 'function' | 'workspace'): Aliases | null;
  aliasSteps(file: string, offset: number, scope: 'function' | 'workspace'): Generator<SearchProgress, Aliases | null>;
  relate(file: string, offset: number, left: string, right: string): Relation;
  state(file: string, offset: number, expressions?: readonly string[]): StateResult;
}
export { QueryError };
