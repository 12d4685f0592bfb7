// The bugs that the benchmark plants: our own statements, which misuse each program's own helpers inside one of its functions.
// `<<bad ~~ good>>` gives the bug and its repair; the repaired copy must be free of warnings.
import type { RuleName } from '../../server/src/checks/rules';
import type { CorpusName } from '../corpus';

export interface Bug {
  readonly rule: RuleName;
  readonly program: CorpusName;
  /** From the program's root. */
  readonly file: string;
  /** The function that receives the statements. */
  readonly host: string;
  /** At the top of its body, or before its last statement if that is a return. */
  readonly at: 'start' | 'end';
  readonly code: string;
  /** Goes before the host: a declaration, or a function of our own for what the program has no helper for. */
  readonly helper?: string;
}

type Row = [place: `${CorpusName} ${string} ${string} ${Bug['at']}`, code: string, helper?: string];

const ROWS: Record<RuleName, Row[]> = {
  'use-after-free': [
    ['lua5.4 lfunc.c luaF_newproto end', `Proto *same = f; <<~~ L->nci += same->sizek;>> luaF_freeproto(L, f); <<L->nci += same->sizek;
      ~~>> return NULL;`],
    ['lua5.4 ltable.c luaH_resizearray start', `TValue *slots = t->array; <<~~ nasize = rawtt(slots);>> luaH_free(L, t);
      <<nasize = rawtt(slots); ~~>> L->nci = nasize; return;`],
    ['cjson cJSON.c cJSON_GetArraySize start', `cJSON *node = cJSON_CreateString("a"); char *text = cJSON_GetStringValue(node); int first;
      if (!text) return 0; <<~~ first = text[0];>> cJSON_Delete(node); <<first = text[0]; ~~>> return first;`],
    ['zlib gzread.c gzdirect start', `char *name = ((gz_statep)file)->path; int length; <<~~ length = strlen(name);>>
      if (gzclose_r(file) == Z_STREAM_ERROR) return 0; <<length = strlen(name); ~~>> return length;`],
    ['flex src/main.c flexend start', `struct Buf text; char *first; buf_init(&text, 1); buf_strappend(&text, "end"); first = text.elts;
      <<~~ fputs(first, stderr);>> buf_destroy(&text); <<fputs(first, stderr); ~~>>`],
    ['bc bc/load.c load_code start', `arg_list *list = nextarg(NULL, 1, 0), *head = list;
      <<~~ line_no = head->av_name;>> free_args(list); <<line_no = head->av_name; ~~>>`],
    ['sqlite3 sqlite3.c sqlite3_errcode start', `char *text = sqlite3_mprintf("%d", 1), *view = text; int first;
      if (!text) return 0; <<~~ first = view[0];>> sqlite3_free(text); <<first = view[0]; ~~>> return first;`],
  ],
  'double-free': [
    ['lua5.4 lstring.c luaS_clearcache start', `char *block = luaM_newvector(g->mainthread, 8, char), *kept = block;
      luaM_freearray(g->mainthread, block, 8); <<luaM_freearray(g->mainthread, kept, 8); ~~ (void)kept;>>`],
    ['cjson cJSON_Utils.c cJSONUtils_SortObject start', `cJSON fresh = { 0 }; char *key = object->string; overwrite_item(object, fresh);
      <<cJSON_free(key); ~~ (void)key;>>`],
    ['zlib gzwrite.c gzflush start', `gz_statep opened = (gz_statep)file; char *text = opened->msg;
      opened->err = Z_OK; gz_error(opened, Z_OK, NULL); <<free(text); ~~ free(opened->msg); (void)text;>> return 0;`],
    ['flex src/gen.c make_tables start', `struct Buf lines; void *storage; buf_init(&lines, 1); buf_strappend(&lines, "x"); storage = lines.elts;
      buf_destroy(&lines); <<free(storage); ~~ free(lines.elts); (void)storage;>>`],
    ['patch src/inp.c re_input end', `char *name = savestr("a"), *other = xrealloc(name, <<0 ~~ 8>>); free(<<name ~~ other>>); (void)other;`],
    ['sqlite3 sqlite3.c sqlite3_changes64 start', `char *name = sqlite3DbStrDup(db, "a"), *old = name;
      sqlite3SetString(&name, db, "b"); sqlite3DbFree(db, <<old ~~ name>>); (void)old;`],
  ],
  'stale-after-realloc': [
    ['lua5.4 lcode.c luaK_jump start', `Instruction *code = fs->f->code; int size = fs->f->sizecode;
      fs->f->code = (Instruction *)luaM_saferealloc_(fs->ls->L, code, size * 4, 4096); <<code ~~ fs->f->code>>[0] = 0;`],
    ['cjson cJSON.c print_array start', `unsigned char *mark = ensure(output_buffer, 1), *next;
      if (!mark) return 0; next = ensure(output_buffer, 4096); if (!next) return 0; *<<mark ~~ next>> = '[';`],
    ['flex src/ccl.c cclnegate start', `int *row = ccllen + cclp; ccllen = reallocate_integer_array(ccllen, current_maxccls * 2);
      <<*row ~~ (void)row; ccllen[cclp]>> = 0;`],
    ['flex src/yylex.c yylex start', `scanflags_t *top = &_sf_stk[_sf_top_ix]; sf_push(); <<*top ~~ (void)top; _sf_stk[_sf_top_ix - 1]>> = 0;`],
    ['diffutils src/io.c file_block_read end', `size_t capacity = current->bufsize; char *cursor = (char *) current->buffer;
      current->buffer = x2realloc(current->buffer, &capacity); <<~~ cursor = (char *) current->buffer;>> *cursor = 0;`],
    ['sqlite3 shell.c set_table_name start', `ShellText text; char *first; initText(&text); appendText(&text, "a", 0); first = text.z;
      appendText(&text, zName ? zName : "", 0); <<~~ first = text.z;>> first[0] = 'A'; freeText(&text);`],
  ],
  'dangling-stack-pointer': [
    ['lua5.4 lparser.c gotostat start', `BlockCnt scope; FuncState *owner = ls->fs; enterblock(owner, &scope, 0);
      <<~~ owner->bl = scope.previous;>> return;`],
    ['lua5.4 lauxlib.c luaL_checkversion_ start', `<<~~ static>> int count; count = 0; lua_setwarnf(L, NULL, &count); return;`],
    ['cjson cJSON.c cJSON_CreateNull start', `char label[8] = "null"; return <<cJSON_CreateStringReference ~~ cJSON_CreateString>>(label);`],
    ['zlib test/example.c test_deflate start', `static z_stream stream; <<~~ static>> gz_header header;
      memset(&header, 0, sizeof header); deflateSetHeader(&stream, &header); return;`],
    ['patch src/util.c parse_name start', `char path[16] = "a/b"; return <<last_component(path) ~~ savestr(last_component(path))>>;`],
    ['sqlite3 sqlite3.c sqlite3_busy_timeout start', `<<~~ static>> int tries; tries = ms; sqlite3_busy_handler(db, 0, &tries); return 0;`],
  ],
  'overlapping-copy': [
    ['lua5.4 ldebug.c luaG_addinfo start', `char name[LUA_IDSIZE] = "=stdin", shown[LUA_IDSIZE];
      luaO_chunkid(<<name ~~ shown>>, name, 6); (void)shown;`],
    ['cjson cJSON_Utils.c cJSONUtils_GetPointer start', `cJSON_SetValuestring(object, <<object->valuestring + 1 ~~ pointer>>);`],
    ['patch src/util.c removedirs start', `char *copy = savestr(name), *base; if (!copy) return; base = last_component(copy);
      <<strcpy(copy, base) ~~ memmove(copy, base, strlen(base) + 1)>>; free(copy);`],
    ['flex src/sym.c ndinstal start', `char line[64] = "ab cd", word[64]; regmatch_t match = { 0, 4 };
      regmatch_cpy(&match, <<line ~~ word>>, line); (void)word;`],
    ['bc bc/execute.c execute start', `char *text = strcopyof("-12"), *digits = text + 1; <<memcpy ~~ memmove>>(text, digits, 3); free(text);`],
    ['diffutils src/dir.c find_dir_file_pathname start', `char *joined = concat(dir, "/", file), *base = last_component(joined);
      <<strcpy(joined, base) ~~ memmove(joined, base, strlen(base) + 1)>>; return joined;`, `#include <basename-lgpl.h>`],
    ['zlib deflate.c deflateTune start', `Bytef bytes[32] = { 0 }; strm->next_in = bytes + <<1 ~~ 16>>; strm->avail_in = 16;
      read_buf(strm, bytes, 16); strm->next_in = Z_NULL; return 0;`],
  ],
  'aliased-arguments': [
    ['lua5.4 lstrlib.c str_unpack start', `char bytes[8] = "1234567", swapped[8];
      copywithendian(<<bytes ~~ swapped>>, bytes, 8, !nativeendian.little); lua_pushlstring(L, bytes, 8); (void)swapped;`],
    ['cjson cJSON_Utils.c cJSONUtils_GeneratePatches start', `unsigned char key[16] = "a/b", escaped[16];
      encode_string_as_pointer(<<key ~~ escaped>>, key); (void)escaped;`],
    ['bc lib/number.c bc_num2long start', `unsigned char digits[8] = { 1, 2, 3, 4 }; _one_mult(digits + <<1 ~~ 0>>, 4, 3, digits);
      return digits[0];`],
    ['flex src/dfa.c check_for_backing_up start', `int changes[CSIZE + 2] = { 0 }; tbldiff(changes, ds, changes + <<1 ~~ 0>>);`,
      `int tbldiff(int[], int, int[]);`],
    ['zlib adler32.c adler32_combine64 start', `uLong pair[2], next[2]; pair[0] = adler1; pair[1] = adler2;
      planted_step(<<pair ~~ next>>, pair); return pair[0];`,
      `static void planted_step(uLong *to, const uLong *from) { to[0] = adler32_combine_(from[0], from[1], 1); to[1] = from[0] + from[1]; }`],
    ['sqlite3 sqlite3.c sqlite3_total_changes64 start', `u8 page[8] = { 1 }, copy[8]; planted_swap(<<page ~~ copy>>, page); return page[0];`,
      `static void planted_swap(u8 *to, const u8 *from) { sqlite3Put4byte(to, sqlite3Get4byte(from + 4));
      sqlite3Put4byte(to + 4, sqlite3Get4byte(from)); }`],
  ],
  'restrict-violation': [
    ['diffutils src/sdiff.c diffarg start', `char word[64] = "a b", quoted[64]; quotearg_buffer(<<word ~~ quoted>>, 64, word, 3, NULL);
      (void)quoted;`,
      `#include <quotearg.h>`],
    ['diffutils src/util.c begin_output start', `char word[64] = "a b", quoted[64], *source = word;
      shell_quote_copy(<<word ~~ quoted>>, source); (void)quoted;`,
      `#include <sh-quote.h>`],
    ['patch src/util.c ok_to_reverse start', `char path[16] = "a/b", lower[16];
      planted_lower(<<path ~~ lower>>, last_component(path), 3); (void)lower;`,
      `static void planted_lower(char *restrict to, const char *restrict from, int n) { while (n-- > 0) *to++ = *from++ | 32; }`],
    ['cjson cJSON.c cJSON_IsRaw start', `char copy[4]; planted_upper(<<item->valuestring ~~ copy>>, cJSON_GetStringValue(item)); (void)copy;`,
      `static void planted_upper(char *restrict to, const char *restrict from) { if (from) to[0] = (char)toupper(from[0]); }`],
    ['lua5.4 lapi.c lua_rawlen start', `TValue other; planted_move(L, <<s2v(L->top - 1) ~~ &other>>, index2value(L, -1)); (void)other;`,
      `static void planted_move(lua_State *L, TValue *restrict to, const TValue *restrict from) { setobj(L, to, from); }`],
    ['flex src/nfa.c mkopt start', `int sums[8]; int *row = allocate_integer_array(8), *view = row; memset(row, 0, 32);
      planted_add(<<row ~~ sums>>, view + 2, 4); free(row); (void)sums;`,
      `static void planted_add(int *restrict to, const int *restrict from, int n) { for (int i = 0; i < n; i++) to[i] = from[i] + 1; }`],
  ],
  'strict-aliasing': [
    ['lua5.4 lcode.c luaK_int start', `<<lua_Integer ~~ lua_Number>> slot = 0; TValue value; setivalue(&value, i);
      luaV_tonumber_(&value, (lua_Number *)&slot); reg = (int)slot;`],
    ['lua5.4 lbaselib.c luaB_rawlen start', `<<short ~~ int>> converted[2] = { 0 }; lua_tointegerx(L, 1, (int *)converted);
      return converted[0];`],
    ['cjson cJSON.c cJSON_CreateNumber start', `<<double ~~ long>> copy = num; long *bits = (long *)cast_away_const(&copy);
      if (*bits < 0) return NULL;`],
    ['zlib gzwrite.c gzsetparams start', `<<unsigned long ~~ unsigned>> waiting = 0;
      deflatePending(&((gz_statep)file)->strm, (unsigned *)&waiting, NULL); return (int)waiting;`],
    ['diffutils src/normal.c print_normal_script start', `<<double ~~ printint>> first = 0; printint last; void *slot = &first;
      translate_range(&files[0], 0, 1, slot, &last);`],
    ['sqlite3 sqlite3.c sqlite3_last_insert_rowid start', `<<i64 ~~ int>> value = 0; sqlite3GetInt32("12", (int *)&value); return value;`],
  ],
  'write-to-const': [
    ['lua5.4 llex.c luaX_token2str start', `static <<const ~~>> char escape[UTF8BUFFSZ] = ""; luaO_utf8esc((char *)escape, 'a');`],
    ['cjson test.c create_objects start', `<<char *json ~~ char json[]>> = "{ }"; cJSON_Minify(json);`],
    ['flex src/filter.c filter_create_ext start', `<<char *line ~~ char line[]>> = "m4\\n"; chomp(line);`],
    ['patch src/pch.c re_patch start', `<<char *directory ~~ char directory[]>> = "a/b/"; strip_trailing_slashes(directory);`],
    ['zlib uncompr.c uncompress start', `char *text = <<(char *)zlibVersion() ~~ (char *)dest>>; text[0] = '0';`],
    ['sqlite3 sqlite3.c sqlite3_get_autocommit start', `Token token; <<char *name ~~ char name[]>> = "'main'";
      sqlite3TokenInit(&token, name); sqlite3Dequote((char *)token.z);`],
  ],
  'uninitialized': [
    ['lua5.4 lcode.c luaK_exp2val start', `TValue number; <<tonumeral(e, &number);
      ~~ if (!tonumeral(e, &number)) return;>> fs->freereg = rawtt(&number);`],
    ['lua5.4 ltm.c luaT_objtypename start', `lua_Number number; <<luaV_tonumber_(o, &number);
      ~~ if (!luaV_tonumber_(o, &number)) return "";>> if (number > 0) return "positive";`],
    ['cjson cJSON_Utils.c cJSONUtils_GetPointerCaseSensitive start', `size_t at <<~~ = 0>>;
      decode_array_index_from_pointer((const unsigned char *)pointer, &at); return get_array_item(object, at);`],
    ['zlib gzlib.c gzeof start', `unsigned waiting <<~~ = 0>>; deflatePending(&((gz_statep)file)->strm, &waiting, NULL); return waiting == 0;`],
    ['flex src/regex.c flex_init_regex start', `struct Buf text; <<~~ buf_init(&text, 1);>> buf_destroy(&text);`],
    ['bc bc/storage.c load_var start', `bc_num number <<~~ = NULL>>; bc_free_num(&number);`],
    ['sqlite3 shell.c quoteChar start', `ShellText text; <<~~ initText(&text);>> freeText(&text);`],
  ],
};

export const BUGS: readonly Bug[] = Object.entries(ROWS).flatMap(([rule, rows]) => rows.map(([place, code, helper]) => {
  const [program, file, host, at] = place.split(' ');
  return { rule, program, file, host, at, code, helper } as Bug;
}));
