// Checks what a client sends before it reaches the engine, so that a mistake gets a message that names it.
import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import type { At, Position } from '../../../shared/protocol';

export function expect(holds: boolean, message: string): void {
  if (!holds) throw new ResponseError(ErrorCodes.InvalidParams, message);
}

export function uriOf(params: Pick<At, 'textDocument'> | undefined): string {
  expect(typeof params?.textDocument?.uri === 'string', '"textDocument.uri" must be a string.');
  return params!.textDocument.uri;
}

export const isPosition = (position: Position | undefined): boolean =>
  [position?.line, position?.character].every((part) => Number.isInteger(part) && part! >= 0);

export function atOf(params: At | undefined): At {
  const uri = uriOf(params);
  expect(isPosition(params!.position), '"position" must have a "line" and a "character", both counted from 0.');
  return { textDocument: { uri }, position: { line: params!.position.line, character: params!.position.character } };
}

/** The first choice is the default. */
export function choiceOf<const Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  expect(value === undefined || value === null || choices.includes(value as Choice), `"${name}" must be one of ${choices.join(', ')}.`);
  return (value ?? choices[0]) as Choice;
}
