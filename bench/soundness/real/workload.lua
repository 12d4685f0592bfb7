-- Exercises the interpreter and its libraries, for the soundness check on real runs.
local function tree(depth)
  if depth == 0 then return {} end
  return { left = tree(depth - 1), right = tree(depth - 1), name = "node" .. depth, [depth] = depth / 3 }
end
local function size(t) return t.left and 1 + size(t.left) + size(t.right) or 1 end
assert(size(tree(6)) == 127)

-- Strings, patterns and formats, on this file's own text.
local text = assert(io.open(arg[0])):read("a")
local counts, words = {}, {}
for word in text:gmatch("%a+") do counts[word] = (counts[word] or 0) + 1 end
for word in pairs(counts) do words[#words + 1] = word end
table.sort(words, function(a, b) if counts[a] ~= counts[b] then return counts[a] > counts[b] end return a < b end)
print(table.concat(words, " ", 1, 10), text:gsub("(%w+) = %b{}", "<%1>"):sub(1, 40):upper():rep(3, "-"):reverse())
print(text:gsub("%f[%w]%w+", counts):len(), text:find("tree", 1, true), ("x=1"):gsub("(%w)=()", function(k, at) return k .. at end))
print(("%5.2f %q %s %x %a %-8s %c"):format(math.pi, "a\n\0b", {}, 255, 0.5, "left", 65), ("abc"):byte(1, -1))
print(string.unpack("<i4zds2", string.pack("<i4zds2", 7, "text", 1.5, "more")))
for _, code in utf8.codes("h\u{E9}llo \u{4E16}") do io.write(utf8.char(code), utf8.len("\u{E9}"), utf8.offset("a\u{E9}b", 3)) end
print(tonumber("0x1p4"), tonumber("z", 36), "10" + 5, 7 // 2, 7.5 % 2, 2 ^ 10, 5 & 3 | 8 ~ 1 << 2, math.tointeger(3.0), math.random(10))

-- Tables.
local list = {}
for i = 1, 200 do table.insert(list, (i + 1) // 2, i) end
for _ = 1, 50 do table.remove(list, 3) end
table.move(list, 1, 20, 5)
print(select("#", table.unpack(list)), table.pack(1, nil, 3).n, next({}), rawlen(list), rawequal(list, list), rawget(list, 1))
for i = 1, 100 do list[i + 0.5], list[tostring(i)], list[i] = i, list, nil end

-- Metatables, closures and to-be-closed variables.
local Vector = {}
Vector.__index = Vector
local function vector(x) return setmetatable({ x = x }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x) end
function Vector.__lt(a, b) return a.x < b.x end
function Vector.__le(a, b) return a.x <= b.x end
function Vector.__eq(a, b) return a.x == b.x end
function Vector.__concat(a, b) return tostring(a) .. tostring(b) end
function Vector.__call(self, ...) return self.x, ... end
function Vector:__tostring() return "(" .. self.x .. ")" end
function Vector:__len() return self.x end
function Vector:__close() self.x = 0 end
function Vector:double() return self + self end
do
  local v <close> = vector(2)
  local limit <const> = 3
  print(v:double(), v < vector(limit), v <= v, v == vector(2), v .. "!", #v, v(1, 2))
end
local proxy = setmetatable({}, { __index = function(_, k) return k end, __newindex = list })
proxy.key = proxy.other
local counters = {}
for i = 10, 1, -3 do counters[#counters + 1] = function() i = i + 1; return i end end
for step = 0.5, 2, 0.5 do repeat local done = counters[1]() > step until done end
for i, counter in ipairs(counters) do
  if i == 2 then goto continue end
  counter()
  ::continue::
end

-- Errors, coroutines and a stack that has to grow.
local function deep(n) return n == 0 and 0 or 1 + deep(n - 1) end
print(deep(300), pcall(error, { code = 1 }), pcall(function() return list.missing.field end), pcall(function() return {} < 1 end))
print(xpcall(function() local s = "a" .. {} end, debug.traceback), pcall(string.rep), load("x = = 1"), load("goto nowhere"))
local producer = coroutine.wrap(function(...)
  for i = 1, 5 do pcall(function() coroutine.yield(i, deep(40 * i)) end) end
  return ...
end)
for _ = 1, 6 do print(producer("last")) end
local failing = coroutine.create(function() local v <close> = vector(1); coroutine.yield(); error("stop") end)
print(coroutine.resume(failing), coroutine.status(failing), debug.traceback(failing), coroutine.close(failing))

-- Binary chunks, hooks, files and modules.
print(load(string.dump(tree), "tree", "b"), #string.dump(assert(load(text, "=copy")), true))
debug.sethook(function() debug.getinfo(2, "nSlutf"); debug.getlocal(2, 1) end, "crl", 100)
size(tree(2))
debug.sethook()
debug.upvaluejoin(counters[1], 1, counters[2], 1)
print(debug.getupvalue(counters[1], 1), debug.setupvalue(counters[3], 1, 0), debug.upvalueid(counters[1], 1), debug.getregistry() ~= nil)
local file = io.tmpfile()
file:write("12 3.5\n", "second line\n", 42):seek("set")
print(file:read("n", "n", "l", 3, "L"), io.type(file), file:close(), os.date("%Y", 0), os.time({ year = 2000, month = 1, day = 1 }))
for line in io.lines(arg[0]) do if #line == 0 then break end end
package.preload.sample = function() return vector(1) end
print(require("sample"), pcall(require, "no.such.module"))

-- Both collectors, with weak tables and finalisers.
for _, mode in ipairs({ "generational", "incremental" }) do
  collectgarbage(mode)
  local keys, values = setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "v" })
  for i = 1, 300 do
    local object = setmetatable({ tree(1) }, { __gc = function(self) list.last = self end })
    keys[object], values[i], list[i % 7] = { object }, object, object
    if i % 60 == 0 then collectgarbage("step") end
  end
  collectgarbage()
end
