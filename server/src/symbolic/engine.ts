// The entry to the second layer: one cache of evaluations per program, behind the interface in api.ts.
import type { ProgramFacts } from '../program/facts';
import type { Symbolic } from './api';
import { Evaluations } from './evaluations';
import { PointAnswers } from './point';
import { traceOf } from './trace';
import { remembered } from './universe';

const engines = new WeakMap<ProgramFacts, Symbolic>();

export function symbolicOf(program: ProgramFacts): Symbolic {
  return remembered(engines, program, (): Symbolic => {
    const evaluations = new Evaluations(program);
    return {
      at: (procedure, point, token) => new PointAnswers(evaluations, procedure, point, token),
      trace: (procedure) => {
        const evaluation = evaluations.whole(procedure);
        return evaluation && traceOf(evaluations, evaluation);
      },
    };
  });
}
