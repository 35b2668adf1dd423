--- The one explanation that is marked in a program: each step's place is underlined, with its cost beside the line.
local source = require('surmise.source')
local text = require('surmise.text')

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace('surmise.explanation')
--- A line in a loop has a step for each round. The results list them all.
local STEPS_BESIDE_A_LINE = 3

--- Takes away what `show` has done.
---@type fun()?
local undo

function M.clear()
  local once = undo
  undo = nil
  if once then
    once()
  end
end

---@param buffer integer
---@param step surmise.Step
local function underline(buffer, step)
  local row, column = source.to_bytes(buffer, step.range.start)
  local end_row, end_column = source.to_bytes(buffer, step.range['end'])
  vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, row, column, {
    -- Of a whole block only the first line, so that the steps within it stand out.
    end_row = end_row > row and row + 1 or row,
    end_col = end_row > row and 0 or end_column,
    hl_group = step.kind == 'violation' and 'SurmiseViolationPlace' or 'SurmiseStepPlace',
  })
end

---@param buffer integer
---@param steps surmise.Step[]
local function draw(buffer, steps)
  ---@type table<integer, { labels: surmise.Chunk[], left_out: integer, has_violation?: boolean }>
  local rows = {}
  for number, step in ipairs(steps) do
    local row = source.to_bytes(buffer, step.range.start)
    local beside = rows[row] or { labels = {}, left_out = 0 }
    rows[row] = beside
    local is_violation = step.kind == 'violation'
    if #beside.labels < STEPS_BESIDE_A_LINE or (is_violation and not beside.has_violation) then
      local label = ('%s%d. %s'):format(#beside.labels == 0 and ' ' or ' · ', number, text.one_line(step.label))
      table.insert(beside.labels, { label, is_violation and 'SurmiseViolation' or 'SurmiseStep' })
      beside.has_violation = beside.has_violation or is_violation
    else
      beside.left_out = beside.left_out + 1
    end
    if step.kind ~= 'gap' then
      underline(buffer, step)
    end
  end
  for row, beside in pairs(rows) do
    if beside.left_out > 0 then
      table.insert(beside.labels, { (' · %d more'):format(beside.left_out), 'SurmiseStep' })
    end
    -- A low priority puts it before the line's lens and messages.
    vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, row, 0, { virt_text = beside.labels, priority = 1 })
  end
end

--- Gives the function that puts the buffer's own mapping back.
---@param buffer integer
---@return fun()
local function borrow_escape(buffer)
  local own = vim.tbl_filter(function(mapping)
    return mapping.lhs == '<Esc>'
  end, vim.api.nvim_buf_get_keymap(buffer, 'n'))[1]
  vim.keymap.set('n', '<Esc>', M.clear, { buffer = buffer, desc = 'Clear the explanation' })
  return function()
    pcall(vim.keymap.del, 'n', '<Esc>', { buffer = buffer })
    if own then
      vim.api.nvim_buf_call(buffer, function()
        vim.fn.mapset(own)
      end)
    end
  end
end

--- It stays until an edit, <Esc> or `clear`.
---@param buffer integer
---@param steps surmise.Step[]
---@param on_clear fun()
function M.show(buffer, steps, on_clear)
  M.clear()
  -- Hints are about all runs, so they give way while one run is marked.
  local hides_hints = #steps > 0 and vim.lsp.inlay_hint.is_enabled({ bufnr = buffer })
  if hides_hints then
    vim.lsp.inlay_hint.enable(false, { bufnr = buffer })
  end
  draw(buffer, steps)
  local return_escape, stop_watching = borrow_escape(buffer), source.watch(buffer, M.clear)
  undo = function()
    stop_watching()
    if vim.api.nvim_buf_is_loaded(buffer) then
      vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
      return_escape()
      if hides_hints then
        vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
      end
    end
    on_clear()
  end
end

return M
