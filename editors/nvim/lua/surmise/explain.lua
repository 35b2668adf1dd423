--- Runs a program, settles which outcome is meant, and explains it.
local figures = require('surmise.figures')
local report = require('surmise.report')
local text = require('surmise.text')

local M = {}

--- A list of choices has no room for more. Any other outcome can be named.
local ROWS_OF_AN_ANSWER = 20

---@class surmise.Choice
---@field outcome surmise.Outcome
---@field figure string

--- The rows that `value` may mean, or all if it is not given. A value that has no row may be ruled out in any answer.
---@param answers surmise.Answer[]
---@param value? string
---@return surmise.Choice[]
local function choices(answers, value)
  local listed, missing = {}, {}
  for _, answer in ipairs(answers) do
    for index, row in ipairs(answer.rows) do
      if row.value == value or (not value and index <= ROWS_OF_AN_ANSWER) then
        table.insert(listed, { outcome = { answer = answer.name, value = row.value }, figure = figures.weight(row) })
      end
    end
    if value then
      table.insert(missing, { outcome = { answer = answer.name, value = value }, figure = '' })
    end
  end
  return #listed > 0 and listed or missing
end

--- `wanted` is `VALUE` or `ANSWER = VALUE`.
---@param answers surmise.Answer[]
---@param wanted? string
---@return surmise.Choice[]
local function meanings(answers, wanted)
  for _, answer in ipairs(answers) do
    local prefix = answer.name .. ' = '
    if wanted and vim.startswith(wanted, prefix) then
      return choices({ answer }, wanted:sub(#prefix + 1))
    end
  end
  return choices(answers, wanted)
end

---@param call surmise.Call The run.
---@param wanted? string
function M.start(call, wanted)
  require('surmise.results').answer(call, function(view)
    local answers = vim.tbl_filter(report.has_outcomes, view.reply.answers)
    local all = meanings(answers, wanted)
    ---@param choice? surmise.Choice
    local function explain(choice)
      if choice then
        view:explain(choice.outcome)
      end
    end
    if #all == 0 then
      vim.notify('Surmise has nothing to explain: the run gives no outcome.', vim.log.levels.WARN)
    elseif #all == 1 then
      explain(all[1])
    else
      vim.ui.select(all, {
        prompt = 'Explain which outcome?',
        format_item = function(choice)
          local name = #answers > 1 and choice.outcome.answer .. ' = ' or ''
          return vim.trim(('%s  %s'):format(text.cut(name .. choice.outcome.value, 60), choice.figure))
        end,
      }, explain)
    end
  end)
end

return M
