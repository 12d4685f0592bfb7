// One file as the scanner reads it: its lexer, its open conditionals and its line numbers.
import type { FoundFile } from './headers';
import { Lexer } from './lexer';
import type { FileState } from './segments';

export class Input {
  readonly lexer: Lexer;
  conditions: string;
  /** A `#line` has set the numbering. */
  renumbered = false;
  /** A known line number, and an offset on that line. */
  private line: number;
  private lineOffset: number;

  constructor(readonly file: FoundFile, offset: number, state: FileState) {
    this.lexer = new Lexer(file.text, offset);
    this.conditions = state.conditions;
    this.line = state.line;
    this.lineOffset = offset;
  }

  lineAt(offset: number): number {
    // The slice keeps the search short in a file that is one long line.
    const between = this.file.text.slice(Math.min(offset, this.lineOffset), Math.max(offset, this.lineOffset));
    let lines = 0;
    for (let at = between.indexOf('\n'); at >= 0; at = between.indexOf('\n', at + 1)) lines++;
    this.line += offset < this.lineOffset ? -lines : lines;
    this.lineOffset = offset;
    return this.line;
  }

  /** The lexer is at the end of a `#line` directive, which numbers the next line. */
  renumber(line: number): void {
    this.renumbered = true;
    this.line = line - 1;
    this.lineOffset = this.lexer.position;
  }
}

export const FILE_START: FileState = { conditions: '', line: 1 };
