// Keeps a half-typed macro call from swallowing the rest of the file as its arguments.
import { Lexer } from './lexer';
import { kindOf, TokenKind } from './tokens';
import { CLOSE_BRACE, CLOSE_PAREN, Flag, HASH, OPEN_BRACE, OPEN_PAREN, type Word } from './words';

/** Watches the words that one macro call reads from the text. */
export class OpenCall {
  /** Tokens looked at ahead of the lexer, over all calls. */
  work = 0;
  private braces = 0;
  private parentheses = 0;
  private willClose = false;

  restart(): void {
    this.braces = this.parentheses = 0;
    this.willClose = false;
  }

  /** Has the call lost its closing parenthesis, so that `word`, which `lexer` just read, is not a part of it? */
  endsBefore(word: Word, lexer: Lexer): boolean {
    const token = word & Flag.Token;
    if (token === OPEN_PAREN) this.parentheses++;
    else if (token === CLOSE_PAREN) this.parentheses--;
    else if (token === OPEN_BRACE) this.braces++;
    else if (token === CLOSE_BRACE) this.braces--;
    // The end of the function around the call, or perhaps the start of the next declaration.
    const leavesBlock = token === CLOSE_BRACE && this.braces < 0;
    if (leavesBlock && word & Flag.Margin) return true;
    if (this.willClose || !(leavesBlock || (word & Flag.Margin && kindOf(token) === TokenKind.Identifier))) return false;
    this.willClose = this.closesLater(lexer);
    return !this.willClose;
  }

  private closesLater(lexer: Lexer): boolean {
    const ahead = new Lexer(lexer.text, lexer.position);
    let depth = Math.max(1, this.parentheses);
    for (let token = ahead.next() & Flag.Token; token !== 0 && depth > 0; token = ahead.next() & Flag.Token) {
      this.work++;
      if (token === HASH) ahead.restOfLine();
      else if (token === OPEN_PAREN) depth++;
      else if (token === CLOSE_PAREN) depth--;
    }
    lexer.peeked = Math.max(lexer.peeked, ahead.position, ahead.peeked);
    return depth === 0;
  }
}
