// Where the front end refuses text. The limits bound the depth of every tree it builds, so later stages may recurse.

/** Brackets, blocks and declarators inside each other. C requires 63 and 127; clang stops at 256 too. */
export const MAX_NESTING = 256;

/** Operators and statements under each other: the terms of one sum, the arms of one `else if` chain. Also the pointers in one type. */
export const MAX_DEPTH = 1000;

/** Values that the `[low ... high]` designators of one initialiser may add: enough for a table indexed by 16 bits. */
export const MAX_RANGE_COPIES = 1 << 17;
