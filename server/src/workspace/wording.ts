// Phrases that the language server and the command line share.
import type { Alias, StatusChange } from '../../../shared/protocol';

export const ALIAS_HEADINGS: Record<Alias['kind'], string> = { must: 'Must alias', may: 'May alias', 'same-object': 'Same object' };

export const counted = (count: number, noun: string): string => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const describeDistance = (bytes: number): string => `${counted(Math.abs(bytes), 'byte')} ${bytes < 0 ? 'before' : 'after'}`;

export function describeProgress({ done, total }: StatusChange): string {
  if (total === 0) return 'Looking for C files';
  return done < total ? `Reading file ${done + 1} of ${total}` : 'Linking';
}
