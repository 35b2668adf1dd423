--- The open windows of results, their keys, and which of them gets an answer.
local config = require('surmise.config')
local marks = require('surmise.marks')
local request = require('surmise.request')
local View = require('surmise.view')

local M = {}

--- The one that was answered last comes last.
---@type surmise.View[]
local views = {}

---@param view surmise.View
local function forget(view)
  views = vim.tbl_filter(function(other)
    return other ~= view
  end, views)
end

---@param wanted fun(view: surmise.View): boolean
---@return surmise.View?
local function latest(wanted)
  local found = vim.tbl_filter(function(view)
    return view.window:is_in_this_tab() and wanted(view)
  end, views)
  return found[#found]
end

--- The one that has the cursor.
---@return surmise.View?
function M.focused()
  return latest(function(view)
    return view.window.buffer == vim.api.nvim_get_current_buf()
  end)
end

--- The one that has the cursor, or else the latest.
---@return surmise.View?
function M.current()
  return M.focused() or latest(function()
    return true
  end)
end

---@param view surmise.View
function M.copy(view)
  if #view.reply.answers == 0 then
    request.show_status('There is no table to copy.')
    return
  end
  local csv = require('surmise.csv').of(view.reply.answers)
  vim.fn.setreg('"', csv, 'l')
  if vim.fn.has('clipboard') == 1 then
    vim.fn.setreg('+', csv, 'l')
  end
  request.show_status('Copied as CSV')
end

---@param view surmise.View
local function open_line(view)
  local line = view.window:line_at_cursor() or {}
  if line.shows_more then
    view.style.rows = view.style.rows * 2
    view:draw()
  elseif line.range then
    view:go_to(line.range)
  else
    request.show_status('This line has no place in the program.')
  end
end

---@param view surmise.View
local function explain_line(view)
  local outcome = (view.window:line_at_cursor() or {}).outcome
  if outcome then
    view:explain(outcome)
  else
    request.show_status('Put the cursor on an outcome to explain it.')
  end
end

---@param view surmise.View
local function toggle_order(view)
  view.style.by_value = not view.style.by_value
  view:draw()
  request.show_status(view.style.by_value and 'Sorted by outcome' or 'Sorted by plausibility')
end

---@param view surmise.View
local function rerun(view)
  M.answer(view:question(), nil, view)
end

---@param view surmise.View
local function close(view)
  view.window:close()
end

---@param view surmise.View
local function escape(view)
  if view.style.explanation then
    marks.clear()
  elseif view.window:is_float() then
    close(view)
  end
end

---@type table<string, [fun(view: surmise.View), string]>
local KEYS = {
  ['<CR>'] = { open_line, 'Go to the source' },
  e = { explain_line, 'Explain this outcome' },
  s = { toggle_order, 'Sort by outcome or by plausibility' },
  p = { View.toggle_pin, 'Pin or unpin' },
  c = { M.copy, 'Copy as CSV' },
  r = { rerun, 'Run again' },
  q = { close, 'Close the results' },
  ['<Esc>'] = { escape, 'Clear the explanation, or close the floating window' },
}

---@return surmise.View
local function new_view()
  local view = View.new(forget)
  for key, action in pairs(KEYS) do
    vim.keymap.set('n', key, function()
      action[1](view)
    end, { buffer = view.window.buffer, nowait = true, desc = action[2] })
  end
  return view
end

--- Asks, and shows the reply in `wanted` or else in a window that is not pinned.
---@param call surmise.Call
---@param next_step? fun(view: surmise.View) Without one, the window takes the cursor.
---@param wanted? surmise.View
function M.answer(call, next_step, wanted)
  local tick = vim.api.nvim_buf_is_loaded(call.buffer) and vim.api.nvim_buf_get_changedtick(call.buffer)
  request.await(call, function(reply)
    local open = vim.list_contains(views, wanted) and wanted or latest(function(view)
      return not view.pinned
    end)
    local view = open or new_view()
    forget(view)
    table.insert(views, view)
    view:show(call, reply, vim.api.nvim_buf_get_changedtick(call.buffer) ~= tick)
    if not open then
      view.window:open(config.get().window)
      view.window:move_to(function(line)
        return line.outcome
      end)
    end
    if next_step then
      next_step(view)
    else
      view.window:enter()
    end
  end)
end

function M.apply_settings()
  for _, view in ipairs(views) do
    view:draw()
    view:follow()
  end
end

return M
