--- The subcommands of `:Surmise`, and the commands of the lenses.
local explain = require('surmise.explain')
local results = require('surmise.results')
local source = require('surmise.source')

local M = {}

---@alias surmise.Invocation vim.api.keyset.create_user_command.command_args

--- It is about the current buffer, or the program whose results that shows.
---@param command 'run'|'evaluate'|'graph'
---@param argument table<string, any>
---@return surmise.Call
local function call(command, argument)
  local view = results.focused()
  local buffer = view and view.call.buffer or vim.api.nvim_get_current_buf()
  return { buffer = buffer, command = command, argument = argument }
end

--- A range of lines stands for the last selection if it has just that one's lines, as `'<,'>` does.
---@param invocation surmise.Invocation
---@return lsp.Range
local function selected_range(invocation)
  local first, last, count = invocation.line1, invocation.line2, invocation.range
  -- A `<Cmd>` mapping leaves Visual mode on, and gives no range.
  if vim.fn.mode():lower() == 'v' then
    vim.cmd('normal! \27')
    first, last, count = vim.fn.line("'<"), vim.fn.line("'>"), 2
  end
  local start, stop = vim.fn.col('.') - 1, vim.fn.col('.') - 1
  if count == 2 and vim.fn.line("'<") == first and vim.fn.line("'>") == last and vim.fn.visualmode() == 'v' then
    start, stop = vim.fn.col("'<") - 1, vim.fn.col("'>") - 1
    if vim.o.selection ~= 'exclusive' then
      stop = stop + #vim.fn.matchstr(vim.fn.getline(last), '.', stop)
    end
  elseif count > 0 then
    start, stop = vim.fn.matchend(vim.fn.getline(first), [[^\s*]]), #vim.fn.getline(last)
  end
  local buffer = vim.api.nvim_get_current_buf()
  return { start = source.to_position(buffer, first - 1, start), ['end'] = source.to_position(buffer, last - 1, stop) }
end

---@param act fun(view: surmise.View)
---@return fun()
local function on_results(act)
  return function()
    local view = results.current()
    if view then
      act(view)
    else
      vim.notify('Surmise shows no results. :Surmise run opens them.', vim.log.levels.WARN)
    end
  end
end

---@type table<string, fun(words: string?, invocation: surmise.Invocation)?>
local SUBCOMMANDS = {
  cancel = require('surmise.request').cancel,
  close = on_results(function(view)
    view.window:close()
  end),
  copy = on_results(results.copy),
  evaluate = function(expression, invocation)
    if results.focused() then
      vim.notify('Surmise evaluates at the cursor, which must be in the program.', vim.log.levels.WARN)
      return
    end
    local range = selected_range(invocation)
    range['end'] = expression and range.start or range['end']
    results.answer(call('evaluate', { range = range, expression = expression }))
  end,
  explain = function(value)
    -- After a lens has run one query, that is the one to explain.
    local view, run = results.current(), call('run', {})
    local continues = view and view.call.command == 'run' and view.call.buffer == run.buffer
    explain.start(view and continues and view.call or run, value)
  end,
  graph = function()
    results.answer(call('graph', {}))
  end,
  learn = function()
    results.answer(call('run', { learn = true }))
  end,
  pin = on_results(function(view)
    view:toggle_pin()
  end),
  restart = require('surmise.client').restart,
  run = function()
    results.answer(call('run', {}))
  end,
}

---@type table<string, true?>
local TAKES_WORDS = { evaluate = true, explain = true }

---@param typed string
---@param candidates string[]
---@return string[]
local function starting_with(typed, candidates)
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, typed)
  end, candidates)
end

---@return string[]
local function names()
  return vim.fn.sort(vim.tbl_keys(SUBCOMMANDS))
end

---@param typed string The word at the cursor.
---@param line string
---@return string[]
function M.complete(typed, line)
  return line:find('Sur%a*%s+%a*$') and starting_with(typed, names()) or {}
end

---@param invocation surmise.Invocation
function M.execute(invocation)
  local name, words = vim.trim(invocation.args):match('^(%S*)%s*(.*)$')
  local subcommand = SUBCOMMANDS[name or '']
  if not subcommand then
    local known = table.concat(names(), ', ')
    vim.notify(('Surmise has no command `%s`. It has: %s.'):format(name, known), vim.log.levels.WARN)
  elseif words ~= '' and not TAKES_WORDS[name or ''] then
    vim.notify((':Surmise %s takes no argument.'):format(name), vim.log.levels.WARN)
  else
    subcommand(words ~= '' and words or nil, invocation)
  end
end

---@param lens lsp.Command
---@param context { bufnr: integer }
function M.lens(lens, context)
  local argument = (lens.arguments or {})[1] --[[@as table<string, any>]]
  ---@type surmise.Call
  local run = { buffer = context.bufnr, command = 'run', argument = argument }
  -- Neovim erases a lens when it is run.
  require('surmise.display').refresh_lenses(context.bufnr)
  if lens.command == 'surmise.explain' then
    explain.start(run)
  else
    results.answer(run)
  end
end

return M
