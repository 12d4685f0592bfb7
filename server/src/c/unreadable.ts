// How the parser gives up on a stretch of text. It is caught at the nearest member, statement or declaration.

/** Not an `Error`: half-typed code is routine, and a stack trace would only cost time. */
export class Unreadable {
  /** `message` is a clause that names the cause; `token` is where it was found. */
  constructor(readonly message: string, readonly token: number, readonly kind: 'syntax' | 'limit' = 'syntax') {}
}

/** Gives up on the whole function, because its control flow cannot be known. */
export class Unanalysable {
  constructor(readonly cause: Unreadable) {}
}
