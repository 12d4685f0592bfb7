// The one file that knows tree-sitter. Its C grammar cannot tell typedef names from variables and lacks parts of GNU C,
// so it never sees the user's spelling. It is given a skeleton: one block, or one bracket level of an expression, in which
// every name, type and nested bracket has become a placeholder. Such text has only one reading.
// Each tree is converted once with a cursor and deleted. Skeletons repeat, so their shapes are cached.
import { Language, Parser, type TreeCursor } from 'web-tree-sitter';

/** A skeleton is a string of items, one character each. An item stands for one or more of the user's tokens. */
export const enum Item {
  Operand = 'a', Prefix = 'p', Step = 's', Member = '.', Index = '[', Arguments = '(',
  Multiply = '*', Add = '+', Shift = 'h', Order = '<', Equality = 'q', BitAnd = '&', Xor = '^', BitOr = '|', And = 'n', Or = 'o',
  Question = '?', Colon = ':', Assign = '=', Comma = ',',
  Simple = ';', Block = '{', If = 'I', Else = 'E', While = 'W', Do = 'D', For = 'F', Switch = 'S', Labels = 'L',
}

/** Every prefix operator and cast is written `&`: the grammar binds its other ones tighter than a postfix `++`. */
const TEXT: Record<string, string> = {
  [Item.Prefix]: '&', [Item.Step]: '++', [Item.Member]: '.a', [Item.Index]: '[0]', [Item.Arguments]: '()',
  [Item.Shift]: '<<', [Item.Equality]: '==', [Item.And]: '&&', [Item.Or]: '||',
  [Item.Block]: '{}', [Item.If]: 'if(0)', [Item.Else]: 'else', [Item.While]: 'while(0)', [Item.Do]: 'do', [Item.For]: 'for(;;)',
  [Item.Switch]: 'switch(0)', [Item.Labels]: 'a:',
};

export const enum Form { Operand, Prefix, Postfix, Binary, Conditional, Sequence, Simple, Block, If, Else, Loop, Do, Labeled }

const FORMS: Record<string, Form> = {
  identifier: Form.Operand,
  pointer_expression: Form.Prefix,
  update_expression: Form.Postfix,
  field_expression: Form.Postfix,
  subscript_expression: Form.Postfix,
  call_expression: Form.Postfix,
  binary_expression: Form.Binary,
  assignment_expression: Form.Binary,
  comma_expression: Form.Sequence,
  conditional_expression: Form.Conditional,
  expression_statement: Form.Simple,
  return_statement: Form.Simple,
  compound_statement: Form.Block,
  if_statement: Form.If,
  else_clause: Form.Else,
  while_statement: Form.Loop,
  for_statement: Form.Loop,
  switch_statement: Form.Loop,
  do_statement: Form.Do,
  labeled_statement: Form.Labeled,
};

/** A node of the parse tree. `first` and `last` count items. */
export interface Shape {
  readonly form: Form;
  readonly first: number;
  readonly last: number;
  readonly parts: readonly Shape[];
  readonly height: number;
}

/** Paths or contents of web-tree-sitter.wasm and tree-sitter-c.wasm. */
export interface GrammarFiles {
  readonly runtime: string | Uint8Array;
  readonly grammar: string | Uint8Array;
}

/** The cache is emptied when its skeletons add up to this many items. SQLite's come to under half of it. */
const CACHED_ITEMS = 200_000;
const NO_PARTS: readonly Shape[] = [];

let loading: Promise<Grammar> | undefined;

export class Grammar {
  private readonly shapes = new Map<string, Shape | null>();
  private cachedItems = 0;
  private readonly forms: (Form | undefined)[];

  private constructor(private readonly parser: Parser, language: Language) {
    this.forms = Array.from(language.types, (name) => (Object.hasOwn(FORMS, name) ? FORMS[name] : undefined));
  }

  /** One per thread: WebAssembly modules cannot be unloaded. */
  static load({ runtime, grammar }: GrammarFiles): Promise<Grammar> {
    return (loading ??= (async () => {
      await Parser.init(typeof runtime === 'string' ? { locateFile: () => runtime } : { wasmBinary: new Uint8Array(runtime).buffer });
      const language = await Language.load(grammar);
      return new Grammar(new Parser().setLanguage(language), language);
    })().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
  }

  /** Undefined when the skeleton is no expression. */
  expression(skeleton: string): Shape | undefined {
    return this.shapeOf(skeleton, 'return ', ';')?.parts[0];
  }

  /** The statements of a block are the parts of the result. Undefined when the skeleton is no list of statements. */
  block(skeleton: string): Shape | undefined {
    return this.shapeOf(skeleton, '{', '}') ?? undefined;
  }

  private shapeOf(skeleton: string, before: string, after: string): Shape | null {
    let shape = this.shapes.get(skeleton);
    if (shape !== undefined) return shape;
    if ((this.cachedItems += skeleton.length) > CACHED_ITEMS) {
      this.shapes.clear();
      this.cachedItems = skeleton.length;
    }
    this.shapes.set(skeleton, (shape = this.parse(skeleton, before, after)));
    return shape;
  }

  private parse(skeleton: string, before: string, after: string): Shape | null {
    let text = before;
    const itemAt: number[] = new Array<number>(before.length).fill(0);
    for (let item = 0; item < skeleton.length; item++) {
      text += `${TEXT[skeleton[item]] ?? skeleton[item]} `;
      while (itemAt.length < text.length) itemAt.push(item);
    }
    const tree = this.parser.parse(text + after);
    if (!tree) return null;
    const cursor = tree.walk();
    try {
      return tree.rootNode.hasError || !cursor.gotoFirstChild() ? null : this.convert(cursor, skeleton, itemAt);
    } finally {
      cursor.delete();
      tree.delete();
    }
  }

  /** Without recursion, since the height is not known yet. Nodes that have no form lie inside one item and are left out. */
  private convert(cursor: TreeCursor, skeleton: string, itemAt: readonly number[]): Shape | null {
    let elses = skeleton.split(Item.Else).length - 1;
    const open: { form: Form; first: number; parts: Shape[] }[] = [];
    for (;;) {
      const form = this.forms[cursor.nodeTypeId];
      if (form !== undefined) {
        const first = itemAt[cursor.startIndex];
        if (open.length === 0 || (form !== Form.Operand && form !== Form.Simple && form !== Form.Block)) {
          open.push({ form, first, parts: [] });
          cursor.gotoFirstChild();
          continue;
        }
        open[open.length - 1].parts.push({ form, first, last: first, parts: NO_PARTS, height: 1 });
      }
      while (!cursor.gotoNextSibling()) {
        cursor.gotoParent();
        const { form, first, parts } = open.pop()!;
        const shape = branch(form, first, itemAt[cursor.endIndex - 1] ?? 0, parts);
        if (form === Form.Else) elses--;
        // The grammar takes an `else` without its `if` for a name.
        if (open.length === 0) return elses === 0 ? shape : null;
        open[open.length - 1].parts.push(shape);
      }
    }
  }
}

function branch(form: Form, first: number, last: number, children: readonly Shape[]): Shape {
  // The grammar nests commas to the right and C to the left, so they become one list.
  const parts = form === Form.Sequence && children[1].form === form ? [children[0], ...children[1].parts] : children.slice();
  const own = form === Form.Sequence ? parts.length - 1 : form === Form.Else ? 0 : 1;
  return { form, first, last, parts, height: own + parts.reduce((most, part) => Math.max(most, part.height), 0) };
}
