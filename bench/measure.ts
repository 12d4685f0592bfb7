// What the benchmarks share: a cold start, the compiler's baseline, memory readings, quantiles and tables.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { StatusResult } from '../shared/protocol';
import type { Settings } from '../shared/settings';
import { Client } from '../test/support/client';
import type { CorpusProgram } from './corpus';

export type Subject = Pick<CorpusProgram, 'root' | 'files'>;

export interface ColdStart {
  readonly client: Client;
  readonly status: StatusResult;
  readonly milliseconds: number;
}

/** The server reads the subject's files and no others. */
export function startServer({ root, files }: Subject, settings: Partial<Settings> = {}): Promise<Client> {
  const exclude = ['*.c', ...files.map((file) => `!/${path.relative(root, file.path)}`)];
  return new Client([root], { initializationOptions: { settings: { exclude, ...settings } } }).initialize();
}

/** From starting the process until the workspace has settled. */
export async function coldStart(subject: Subject, settings?: Partial<Settings>): Promise<ColdStart> {
  const started = performance.now();
  const client = await startServer(subject, settings);
  const status = await client.settled();
  return { client, status, milliseconds: performance.now() - started };
}

/** `gcc -fsyntax-only` on the same files with the same flags, one after another. */
export function compilerMilliseconds({ root, files }: Subject): number {
  const started = performance.now();
  for (const { path: file, flags } of files) {
    const { error } = spawnSync('gcc', ['-fsyntax-only', '-w', ...flags, file], { cwd: root, stdio: 'ignore' });
    if (error) throw new Error(`The baseline needs gcc: ${error.message}`);
  }
  return performance.now() - started;
}

/** The server process's resident memory in MB, worker included. */
export function megabytes(client: Client, which: 'now' | 'peak'): number {
  const status = fs.readFileSync(`/proc/${client.process.pid}/status`, 'utf8');
  return Number(new RegExp(`${which === 'peak' ? 'VmHWM' : 'VmRSS'}:\\s*(\\d+)`).exec(status)![1]) / 1024;
}

/** By nearest rank. */
export function quantile(values: readonly number[], share: number): number {
  return [...values].sort((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const whole = (value: number): string => Math.round(value).toLocaleString('en');

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(milliseconds >= 10_000 ? 1 : 2)} s`;
  return `${milliseconds.toFixed(milliseconds >= 10 ? 0 : 1)} ms`;
}

export const times = (ratio: number): string => `${ratio.toFixed(1)}×`;

export function markdownTable([header, ...rows]: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function note(text: string): void {
  console.error(`… ${text}`);
}
