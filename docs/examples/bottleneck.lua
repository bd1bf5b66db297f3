-- Finds how much water can reach a town, and the pipes that limit it, through the C ABI.
--   luajit bottleneck.lua
local ffi = require("ffi")

ffi.cdef([[
typedef struct pdnet_solver pdnet_solver;
pdnet_solver* pdnet_create(void);
void pdnet_destroy(pdnet_solver* solver);
const char* pdnet_message(const pdnet_solver* solver);
int32_t pdnet_maxflow(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                      const int32_t* endn, const int64_t* u, int64_t source, int64_t sink,
                      int64_t* optflo);
int32_t pdnet_getintinfo(const pdnet_solver* solver, const char* name, int64_t* value);
int32_t pdnet_getduals(const pdnet_solver* solver, int64_t nn, int64_t* y);
]])
local lib = ffi.load("pdnet")
local solver = ffi.gc(lib.pdnet_create(), lib.pdnet_destroy)

local function check(code)
  if code ~= 0 then error(ffi.string(lib.pdnet_message(solver)), 2) end
end

-- Nodes count from 1, as Lua's tables do.
local places = { "dam", "north", "south", "tower", "town" }
local tail = { 1, 1, 2, 2, 3, 4, 3 }
local head = { 2, 3, 3, 4, 4, 5, 5 }
local capacity = { 10, 8, 2, 5, 4, 12, 3 }
local nodes, arcs = #places, #tail

local flow, side = ffi.new("int64_t[?]", arcs), ffi.new("int64_t[?]", nodes)
local value = ffi.new("int64_t[1]")
check(lib.pdnet_maxflow(solver, nodes, arcs, ffi.new("int32_t[?]", arcs, tail),
  ffi.new("int32_t[?]", arcs, head), ffi.new("int64_t[?]", arcs, capacity), 1, nodes, flow))
check(lib.pdnet_getintinfo(solver, "objective", value))
check(lib.pdnet_getduals(solver, nodes, side)) -- 1 on the dam's side of the cut

print(("%d can reach the town. The bottleneck:"):format(tonumber(value[0])))
local cut = 0
for arc = 1, arcs do
  if side[tail[arc] - 1] > side[head[arc] - 1] then -- C arrays count from 0
    print(("  %s -> %s: %d"):format(places[tail[arc]], places[head[arc]], tonumber(flow[arc - 1])))
    cut = cut + capacity[arc]
  end
end
assert(value[0] == 12 and cut == 12)
