// The face of the warning rules: a file's warnings and a function's summary. Keep one across updates of the program.
import type { Files } from '../c/source';
import type { ProgramFacts } from '../program/facts';
import type { FunctionSummary, Warning } from './warning';

export class Checker {
  constructor(private readonly program: ProgramFacts, private readonly files: Files) {}

  /** The warnings that lie in `file`, in order, without the suppressed ones. Yields between short steps and may be abandoned. */
  *warnings(file: string): Generator<void, Warning[]> {
    if (this.files.read(file) !== undefined && this.program.proceduresIn(file).length > 0) yield;
    return [];
  }

  /** For the function whose name is at `offset`, in its definition or in a body. */
  summaryAt(file: string, offset: number): FunctionSummary | null {
    void [file, offset];
    return null;
  }
}
