--- Lays a reply out as lines of coloured text, each of which knows what it is about.
local figures = require('surmise.figures')
local text = require('surmise.text')

local M = {}

---@alias surmise.Chunk [string, string?] Text and its highlight group.

---@class surmise.Line
---@field chunks surmise.Chunk[]
---@field key? string The same in every reply, so that the cursor can stay on its row.
---@field range? lsp.Range
---@field outcome? surmise.Outcome
---@field shows_more? boolean

---@class surmise.Style
---@field rows integer The most rows of one answer.
---@field by_value boolean Sort by outcome, not by plausibility.
---@field explanation? surmise.Explanation

local PROSE_WIDTH = 54
--- One long value must not push every other row's figure off the screen.
local WIDEST_ALIGNED = 40
local FACTS = { 'termination', 'mean', 'utility', 'evidence', 'steps' }
local SEVERITIES = { error = 'DiagnosticError', warning = 'DiagnosticWarn' }
local STEP_GROUPS = { violation = 'SurmiseViolation', gap = 'SurmiseNote' }

---@type table<string, string?>
local INCOMPLETE = {
  estimate = 'Incomplete: learning ended before the estimate had settled.',
  plan = 'Incomplete: the search was cut short, so a better plan may exist.',
  policy = 'Incomplete: the search was cut short, so rows may be missing or change.',
}

--- A policy and an estimate are not outcomes of a run.
---@param answer surmise.Answer
---@return boolean
function M.has_outcomes(answer)
  return answer.kind ~= 'policy' and answer.kind ~= 'estimate'
end

---@param lines surmise.Line[]
---@param words string
---@param group? string
---@param range? lsp.Range
local function add_prose(lines, words, group, range)
  for _, line in ipairs(text.wrap(words, PROSE_WIDTH)) do
    table.insert(lines, { chunks = { { line, group } }, range = range })
  end
end

---@param lines surmise.Line[]
local function add_gap(lines)
  if #lines > 0 then
    table.insert(lines, { chunks = {} })
  end
end

--- Each chunk of the table's lines is a cell. `sides` has an `l` or an `r` for each column.
---@param lines surmise.Line[]
---@param table_lines surmise.Line[]
---@param sides string
local function add_table(lines, table_lines, sides)
  ---@type table<integer, integer?>
  local widths = {}
  for _, line in ipairs(table_lines) do
    for column, cell in ipairs(line.chunks) do
      cell[1] = text.one_line(cell[1])
      widths[column] = math.max(widths[column] or 0, math.min(vim.api.nvim_strwidth(cell[1]), WIDEST_ALIGNED))
    end
  end
  for _, line in ipairs(table_lines) do
    for column, cell in ipairs(line.chunks) do
      local padding = (' '):rep((widths[column] or 0) - vim.api.nvim_strwidth(cell[1]))
      if widths[column] ~= 0 then
        cell[1] = '  ' .. (sides:sub(column, column) == 'r' and padding .. cell[1] or cell[1] .. padding)
      end
    end
    table.insert(lines, line)
  end
end

--- Numbers by size, and after them other text.
---@param left surmise.Row
---@param right surmise.Row
---@return boolean
local function by_value(left, right)
  ---@param value string
  ---@return number
  local function size(value)
    local numerator, denominator = value:match('^(%-?%d+)//?([1-9]%d*)$')
    local decimal = value:find('^%-?%d') and tonumber(numerator or value)
    return decimal and decimal / (tonumber(denominator) or 1) or math.huge
  end
  local a, b = size(left.value), size(right.value)
  return a < b or (a == b and left.value < right.value)
end

--- The cells of a row: one list of them, or one for each step of a plan or a history.
---@param answer surmise.Answer
---@param row surmise.Row
---@return surmise.Chunk[][]
local function cells(answer, row)
  local value = { vim.trim(row.value) == '' and ('"%s"'):format(row.value) or row.value }
  if row.given then
    return { { { row.given }, { row.given == '' and '' or '->', 'SurmiseNote' }, value } }
  end
  -- An estimate that has not settled has no bounds but 0 and 1.
  local figure = answer.kind == 'estimate' and figures.percent(row.probability or 0) or figures.weight(row)
  local weight, bar = { figure, 'SurmiseFigure' }, { figures.bar(row), 'SurmiseBar' }
  if not row.steps then
    return { { value, weight, { row.exact and row.exact:find('/') and row.exact or '', 'SurmiseNote' }, bar } }
  end
  ---@type surmise.Chunk[][]
  local all = { { weight, { '' }, value, bar } }
  for index, step in ipairs(row.steps) do
    local span = step.first == step.last and ('%d'):format(step.first) or ('%d..%d'):format(step.first, step.last)
    local is_first = index == 1
    all[index] = { is_first and weight or { '' }, { span, 'SurmiseNote' }, { step.value }, is_first and bar or { '' } }
  end
  return all
end

---@param lines surmise.Line[]
---@param answer surmise.Answer
---@param style surmise.Style
local function add_rows(lines, answer, style)
  local rows = vim.list_slice(answer.rows)
  if style.by_value then
    table.sort(rows, by_value)
  end
  local is_sequence = rows[1] and rows[1].steps
  ---@type surmise.Line[]
  local table_lines = {}
  if is_sequence then
    local headings = { 'chance', 'step', answer.kind == 'plan' and 'actions' or 'what holds' }
    table_lines[1] = { chunks = vim.tbl_map(function(heading)
      return { heading, 'SurmiseNote' }
    end, headings) }
  end
  for _, row in ipairs(vim.list_slice(rows, 1, style.rows)) do
    for index, chunks in ipairs(cells(answer, row)) do
      table.insert(table_lines, {
        chunks = chunks,
        key = table.concat({ answer.name, row.given or row.value, index }, '\n'),
        range = row.range or answer.range,
        outcome = M.has_outcomes(answer) and { answer = answer.name, value = row.value } or nil,
      })
    end
  end
  add_table(lines, table_lines, is_sequence and 'rrll' or answer.kind == 'policy' and 'lll' or 'lrll')
  if #rows > style.rows then
    local note = ('  %d of %d rows; <CR> here shows more'):format(style.rows, #rows)
    table.insert(lines, { chunks = { { note, 'SurmiseNote' } }, shows_more = true })
  end
end

---@param facts table<string, number?>
---@return string
local function fact_text(facts)
  local parts = {}
  for _, name in ipairs(FACTS) do
    local figure = facts[name]
    if figure then
      local shown = (name == 'termination' or name == 'evidence') and figures.percent(figure) or figures.decimal(figure)
      -- Impossible evidence gives no answer, so 0 means that a float cannot hold it.
      table.insert(parts, ('%s: %s'):format(name, name == 'evidence' and figure == 0 and 'below 1e-300%' or shown))
    end
  end
  return table.concat(parts, '  ')
end

---@param lines surmise.Line[]
---@param answer surmise.Answer
---@param facts table<string, number?>
---@param style surmise.Style
local function add_answer(lines, answer, facts, style)
  add_gap(lines)
  local name = answer.kind == 'policy' and answer.name:gsub('^policy ', '') or answer.name
  local heading = { { text.one_line(name), 'SurmiseHeading' }, { '  ' .. answer.kind, 'SurmiseNote' } }
  table.insert(lines, { chunks = heading, key = answer.name, range = answer.range })
  if not answer.complete then
    local note = INCOMPLETE[answer.kind] or 'Incomplete: the search was cut short. This is what it had found.'
    add_prose(lines, note, 'DiagnosticWarn')
  end
  add_rows(lines, answer, style)
  local notes = { fact_text(facts) }
  if #answer.rows == 0 then
    table.insert(notes, answer.kind == 'plan' and 'No plan.' or 'No outcomes.')
  elseif answer.more then
    local is_ranking = answer.kind == 'ranking'
    table.insert(notes, is_ranking and 'Less plausible outcomes may follow.' or 'Less likely outcomes are left out.')
  end
  for _, note in ipairs(notes) do
    if note ~= '' then
      table.insert(lines, { chunks = { { '  ' .. note, 'SurmiseNote' } } })
    end
  end
end

--- The utility and the evidence are the program's, and are told once, if several answers agree on them.
---@param answers surmise.Answer[]
---@return table<string, number?>?
local function shared_facts(answers)
  ---@type table<string, number?>[]
  local all = {}
  for _, answer in ipairs(answers) do
    if answer.kind == 'distribution' then
      table.insert(all, { utility = answer.facts.utility, evidence = answer.facts.evidence })
    end
  end
  for _, facts in ipairs(all) do
    if next(facts) == nil or not vim.deep_equal(facts, all[1]) then
      return nil
    end
  end
  return #answers > 1 and all[1] or nil
end

---@param lines surmise.Line[]
---@param explanation surmise.Explanation
local function add_explanation(lines, explanation)
  local question = (explanation.verdict == 'possible' and 'Why %s?' or 'Why not %s?'):format(explanation.value)
  local answer = '  ' .. text.one_line(explanation.answer)
  table.insert(lines, { chunks = { { text.one_line(question), 'SurmiseHeading' }, { answer, 'SurmiseNote' } } })
  add_prose(lines, explanation.summary)
  if not explanation.complete then
    add_prose(lines, 'Incomplete: the search was cut short, so a more plausible run may exist.', 'DiagnosticWarn')
  end
  local steps = {}
  for number, step in ipairs(explanation.steps) do
    local chunks = {
      { number .. '.', 'SurmiseNote' },
      { step.text, STEP_GROUPS[step.kind] },
      { step.cost or '', 'SurmiseFigure' },
      { ('line %d'):format(step.range.start.line + 1), 'SurmiseNote' },
    }
    steps[number] = { chunks = chunks, range = step.range }
  end
  add_table(lines, steps, 'rlrl')
end

---@param lines surmise.Line[]
---@param verbatim string
local function add_verbatim(lines, verbatim)
  for line in vim.gsplit(verbatim, '\n', { trimempty = true }) do
    table.insert(lines, { chunks = { { text.one_line(line) } } })
  end
end

---@param reply surmise.Reply
---@param style surmise.Style
---@return surmise.Line[]
function M.lines(reply, style)
  ---@type surmise.Line[]
  local lines = {}
  if type(reply.graph) == 'table' then
    add_verbatim(lines, reply.text)
    return lines
  end
  if style.explanation then
    add_explanation(lines, style.explanation)
  end
  local shared = shared_facts(reply.answers)
  for _, answer in ipairs(reply.answers) do
    local own = { termination = answer.facts.termination, mean = answer.facts.mean, steps = answer.facts.steps }
    add_answer(lines, answer, shared and own or answer.facts, style)
  end
  if shared or #reply.answers == 0 then
    add_gap(lines)
    table.insert(lines, { chunks = { { shared and fact_text(shared) or 'The run gave no answer.', 'SurmiseNote' } } })
  end
  if #reply.printed > 0 then
    add_gap(lines)
    add_prose(lines, 'Printed', 'SurmiseHeading')
    add_verbatim(lines, table.concat(reply.printed, '\n'))
  end
  for _, diagnostic in ipairs(reply.diagnostics) do
    if diagnostic.code ~= 'unreached' then
      local at = { line = diagnostic.start.line - 1, character = 0 }
      local range = { start = at, ['end'] = at }
      local heading = ('%s[%s] in line %d'):format(diagnostic.severity, diagnostic.code, diagnostic.start.line)
      add_gap(lines)
      add_prose(lines, heading, SEVERITIES[diagnostic.severity] or 'DiagnosticInfo', range)
      add_prose(lines, diagnostic.message, nil, range)
    end
  end
  if reply.hasGraph then
    add_gap(lines)
    add_prose(lines, ':Surmise graph lists the states and transitions.', 'SurmiseNote')
  end
  return lines
end

return M
