// What the graph panel and its page tell each other.
import type { GraphResult, GraphStage } from '../../../shared/protocol';

/** A notice leaves the last picture in place, dimmed. */
export type ToPage = { kind: 'graph'; graph: GraphResult } | { kind: 'notice'; text: string };

export type FromPage =
  | { kind: 'ready' }
  | { kind: 'stage'; stage: GraphStage }
  | { kind: 'reveal'; node: number }
  | { kind: 'text' };
