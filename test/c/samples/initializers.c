/* Designators, brace elision, strings and ranges. */
struct point { short x, y; };
struct shape { char tag; struct point corners[2]; union { int whole; char bytes[4]; struct { short low, high; }; }; long last; };
struct bits { unsigned a : 3, : 2, b : 9; signed c : 5; int : 0; char d; };
struct named { char name[6]; int id; };
union either { char c; long l; };
typedef int row[];

int scalar = { 3 }, negative = -5, *null = 0;
int elided[][2] = { 1, 2, 3, { 4 }, 5 };
int jumps[] = { [5] = 1, 2, [1] = 3, 4, [0] = 9 };
int ranged[] = { [1 ... 4] = 7, 8, [2] = 0, [8 ... 9] = 0 };
int grid[3][4] = { [0 ... 1][1 ... 2] = 5, 6, [2] = { 1, 2 } };
row two = { 1, 2 }, three = { 1, 2, 3, };
char text[] = "abc", braced[] = { "abcd" }, exact[3] = "abc", padded[8] = "a\0b", letters[] = { 'a', 'b' };
char lines[][4] = { "ab", { "cd" }, 'e', 'f' };
__typeof__(L'w') wide[] = L"wide";
unsigned short halves[] = u"é";
struct shape flat = { 'a', 1, 2, 3, 4, 5, 6 };
struct shape mixed = { .corners[1].x = 3, 4, 5, .tag = 1, { { 7 }, { 8 } } };
struct shape anonymous = { .high = 2, 9 }, inner = { .bytes[2] = 1, 2, 3 };
struct shape overridden = { .corners = { { 1, 2 }, { 3, 4 } }, .corners[0] = { .y = 5 }, .corners[1].x = 6 };
struct shape shapes[] = { [1].corners[0].y = 1, 2, 3, 4, 5, 'n', [0] = { 0 } };
struct shape old = { tag: 1, last: 2 };
struct point points[] = { [0 ... 2] = { 1, 2 }, [1].y = 3 };
struct bits bits = { 5, 300, -3, 'd' }, some_bits[] = { { .c = 1 }, 1, 2, 3, 4, 5 };
struct named names[] = { "one", 1, { "two", 2 }, [3].name = "four", 4 };
union either first = { 1 }, second = { .l = -1 }, switched = { .l = -1, .c = 2 }, unions[] = { 1, 2, { .l = 3 } };
struct shape reunited = { .whole = -1, .low = 1 };
struct point excess = { 1, 2, 3 }, empty = {};
int sized[sizeof jumps / sizeof *jumps] = { sizeof elided, sizeof names };
int later[];
int later[4] = { 1 };

int automatic(struct point p, struct shape *s) {
  struct shape whole = { 1, p, p.x, 2, .last = s->last };
  struct point copies[] = { p, p, 1, 2, s->corners[0] };
  return sizeof copies + whole.tag;
}
