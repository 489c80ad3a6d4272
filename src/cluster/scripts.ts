/** The scripts that the server runs, each as one atomic step, on the keys of `layout.ts`. */
import { UNBOUNDED } from '../shared/board/board.js';
import { spellCost } from './layout.js';
import type { Admission, Application, Enrolment, News, Place, Report } from './messages.js';

export interface Script<Request = never, Reply = unknown> {
  readonly name: string;
  readonly lua: string;
  /** Never set: it ties the types to the script. */
  readonly signature?: (request: Request) => Reply;
}

const SWEEP_MILLISECONDS = 100;
const STREAM_LENGTH = 1000;

/** Keys: the run. */
export const ENROL: Script<Enrolment, Admission> = {
  name: 'enrol',
  lua: `
local request = cjson.decode(ARGV[1])
for _, field in ipairs(request.fields) do
  redis.call('HSETNX', KEYS[1], field[1], field[2])
  if redis.call('HGET', KEYS[1], field[1]) ~= field[2] then
    return cjson.encode({ differs = field[1] })
  end
end
redis.call('EXPIRE', KEYS[1], request.expirySeconds)
return '{}'`,
};

/** Leases run on the server's clock, so the nodes' clocks need not agree. */
const LEASES = `
local request = cjson.decode(ARGV[1])
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local function get(field) return redis.call('HGET', KEYS[1], field) end
local function set(...) return redis.call('HSET', KEYS[1], ...) end
local function drop(...) return redis.call('HDEL', KEYS[1], ...) end
local function add(field, amount) return redis.call('HINCRBY', KEYS[1], field, amount) end
local function items(list) return string.gmatch(list or '', '([^,]*),') end

local function enqueue(tree, cube)
  set('open:' .. tree .. ':' .. (add('tail:' .. tree, 1) - 1), cube)
end

local function setHeld(tree, node, cubes)
  local field = 'held:' .. tree .. ':' .. node
  if cubes ~= '' then add('holders:' .. tree, set(field, cubes))
  elseif drop(field) == 1 then add('holders:' .. tree, -1) end
end

local function seat(node, threads)
  local nodes = cjson.decode(get('nodes'))
  nodes[node] = threads
  set('nodes', cjson.encode(nodes))
  add('nodeCount', threads and 1 or -1)
  drop('rank:' .. node)

  local names, rank = {}, 0
  for name in pairs(nodes) do table.insert(names, name) end
  table.sort(names, function(a, b) return nodes[a].first < nodes[b].first end)
  for _, name in ipairs(names) do
    set('rank:' .. name, rank)
    rank = rank + nodes[name].count
  end
  set('threadCount', rank)
end

local function release(node)
  for tree in items(get('trees')) do
    for cube in items(get('held:' .. tree .. ':' .. node)) do enqueue(tree, cube) end
    setHeld(tree, node, '')
  end
  drop('lease:' .. node, 'round:' .. node)
  seat(node, nil)
end

local function sweep()
  for node in pairs(cjson.decode(get('nodes'))) do
    if tonumber(get('lease:' .. node)) < now then release(node) end
  end
  set('sweepAt', now + ${SWEEP_MILLISECONDS})
  for _, key in ipairs(KEYS) do redis.call('EXPIRE', key, request.expirySeconds) end
end

local function renew(rounds)
  set('lease:' .. request.node, now + request.leaseMilliseconds, 'round:' .. request.node, rounds)
end
`;

/** Keys: the race. The node gets the lowest range of thread numbers that is free. */
export const JOIN: Script<Application, Place> = {
  name: 'joinRace',
  lua: `${LEASES}
if not get('epoch') then
  set('epoch', request.node, 'problem', request.problem, 'nodes', '{}', 'trees', '',
    'upper', '${spellCost(UNBOUNDED)}', 'lower', '${spellCost(0n)}')
end
sweep()

local taken, first = {}, 0
for _, threads in pairs(cjson.decode(get('nodes'))) do table.insert(taken, threads) end
table.sort(taken, function(a, b) return a.first < b.first end)
for _, threads in ipairs(taken) do
  if threads.first >= first + request.threads then break end
  first = math.max(first, threads.first + threads.count)
end
if get('problem') == request.problem then
  seat(request.node, { first = first, count = request.threads })
  renew(0)
end
return cjson.encode({ problem = get('problem'), epoch = get('epoch'), firstThread = first })`,
};

/** Keys: the race, its stream and the run. The model is stored before all that rests on it. */
export const EXCHANGE: Script<Report, News> = {
  name: 'exchange',
  lua: `${LEASES}
local node = request.node
local round = get('round:' .. node)
local upper = get('upper')
local hasForgotten = get('epoch') ~= request.epoch
  or (round and tonumber(round) ~= request.round)
  or (request.upper < upper and not request.model)
if hasForgotten then return redis.error_reply('ERR it has lost the state of the run') end

local news = { hadLapsed = not round, trees = {}, work = {}, cursor = request.cursor }
if news.hadLapsed then seat(node, { first = request.firstThread, count = request.threads }) end
renew(request.round + 1)

if request.upper < upper then
  upper = request.upper
  set('upper', upper, 'model', request.model)
elseif upper < request.upper then
  news.model = get('model')
end
if request.lower > get('lower') then set('lower', request.lower) end
if request.clauses then
  redis.call('XADD', KEYS[2], 'MAXLEN', '~', ${STREAM_LENGTH}, '*', node, request.clauses)
  redis.call('EXPIRE', KEYS[2], request.expirySeconds)
end
if now >= tonumber(get('sweepAt')) then sweep() end

local function trade(tree, report)
  if not get('tail:' .. tree) then
    set('trees', get('trees') .. tree .. ',', 'head:' .. tree, 0, 'holders:' .. tree, 0)
    enqueue(tree, '')
  end
  if report.gift then enqueue(tree, report.gift) end
  if report.held then setHeld(tree, node, report.held) end
  local head = get('head:' .. tree)
  local stock = get('tail:' .. tree) - head
  if stock == 0 and get('holders:' .. tree) == '0' then set('lower', upper) end
  if stock == 0 or not report.isHungry then return { stock = stock } end

  local field = 'open:' .. tree .. ':' .. head
  local grant = get(field)
  setHeld(tree, node, (get('held:' .. tree .. ':' .. node) or '') .. grant .. ',')
  drop(field)
  add('head:' .. tree, 1)
  return { stock = stock - 1, grant = grant }
end

-- What a lapsed node held is open again, so its word on that is not needed.
if not news.hadLapsed then
  for tree, report in pairs(request.trees) do news.trees[tree] = trade(tree, report) end
end
for tree, work in pairs(request.work or {}) do
  for gauge, amount in pairs(work) do
    work[gauge] = amount + (get(gauge .. ':' .. tree) or 0)
    set(gauge .. ':' .. tree, work[gauge])
  end
  news.work[tree] = work
end
news.upper, news.lower, news.nodeCount = upper, get('lower'), tonumber(get('nodeCount'))
news.rank = { before = tonumber(get('rank:' .. node)), all = tonumber(get('threadCount')) }
if request.isLeaving then release(node) end

local batches = {}
local unread = redis.call('XRANGE', KEYS[2], '(' .. request.cursor, '+', 'COUNT', 4 * news.nodeCount)
for _, entry in ipairs(unread) do
  news.cursor = entry[1]
  if entry[2][1] ~= node then table.insert(batches, entry[2][2] .. ',') end
end
news.clauses = table.concat(batches)
return cjson.encode(news)`,
};
