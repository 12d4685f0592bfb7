// The pointer loads and stores of the functions that a search covers, by cell.
import type { Procedure } from '../../program/facts';
import type { Cell, Load } from './carriers';
import { append, localFlow, type Move } from './local-flow';

export class MemoryIndex {
  readonly loads = new Map<Cell['key'], { procedure: Procedure; load: Load }[]>();
  readonly stores = new Map<Cell['key'], { procedure: Procedure; move: Move }[]>();
  /** By generic key: the named cells that such a dereference may reach. */
  private readonly exposed = new Map<string, Set<Cell['key']>>();
  private readonly copied = new Set<Cell['key']>();
  readonly procedures = new Set<Procedure>();

  add(procedure: Procedure): void {
    const flow = localFlow(procedure.ir);
    this.procedures.add(procedure);
    for (const key of flow.copied) this.copied.add(key);
    for (const load of flow.loads.values()) append(this.loads, load.cell.key, { procedure, load });
    for (const move of flow.stores) if (move.sink.kind === 'memory') append(this.stores, move.sink.cell.key, { procedure, move });
    for (const { key, generic } of flow.exposed) this.exposed.set(generic, (this.exposed.get(generic) ?? new Set()).add(key));
  }

  isCopied({ cell }: Load): boolean {
    return this.copied.has(cell.key);
  }

  /** The cells that may be the same memory as `cell`. */
  matches({ key, generic }: Cell): Cell['key'][] {
    const exposed = this.exposed.get(generic);
    return key === generic ? [...new Set([key, ...(exposed ?? [])])] : exposed?.has(key) ? [key, generic] : [key];
  }
}
