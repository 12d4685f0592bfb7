// Which calls a traced pointer is followed through.
import type { CType } from '../../c/types';
import type { Call } from '../../ir/ir';
import type { Procedure, ProgramFacts } from '../../program/facts';
import { structAt, typeKey } from './shapes';

/** Where a call may run unknown code its targets are guessed from their types, which only a pointer to a struct makes telling. */
export function calleesCarrying(program: ProgramFacts, caller: Procedure, call: Call, pointer: CType): readonly Procedure[] {
  const { procedures, unknown } = program.callees(caller, call);
  return unknown && procedures.length > 1 && !structAt(pointer) ? [] : procedures;
}

/** A pool or a free list is no allocator to the graphs, but to a reader its blocks are new: only its name tells. */
export function makesObjects(program: ProgramFacts, procedure: Procedure): boolean {
  const { type } = procedure.placed.definition.symbol;
  return program.isAllocator(procedure) || (type.kind === 'function' && typeKey(type.returns) === '*void' && /alloc/i.test(procedure.name));
}
