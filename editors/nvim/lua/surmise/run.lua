--- Asks the server to run a program, and shows its report.
local compat = require('surmise.compat')

local M = {}

---@class surmise.Run
---@field name string
---@field client vim.lsp.Client
---@field token string
---@field request? integer

--- The run under way. A new one cancels it, since its report would be replaced.
---@type surmise.Run?
local pending
local runs_started = 0

--- A message that does not fit would make Neovim wait at a prompt.
---@param message string
local function show_status(message)
  vim.api.nvim_echo({ { vim.fn.strcharpart(message, 0, vim.v.echospace) } }, false, {})
end

function M.cancel()
  if pending and pending.request then
    compat.call(pending.client, 'cancel_request', pending.request)
    show_status('Run cancelled')
  end
  pending = nil
end

---@param finished surmise.Run
---@param failure lsp.ResponseError?
---@param report { text: string }
local function finish(finished, failure, report)
  if pending ~= finished then
    return
  end
  pending = nil
  show_status('')
  if failure then
    vim.notify(('Surmise could not run %s: %s'):format(finished.name, failure.message), vim.log.levels.ERROR)
  else
    require('surmise.window').show(finished.name, report.text)
  end
end

---@param buffer integer
---@param arguments any[]?
local function run(buffer, arguments)
  local client = require('surmise.client').clients(buffer)[1]
  if not client then
    vim.notify('Surmise is not attached to this buffer; see :checkhealth surmise', vim.log.levels.WARN)
    return
  end
  M.cancel()
  runs_started = runs_started + 1
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
  local started = { name = name, client = client, token = 'run/' .. runs_started }
  pending = started
  show_status(('Running %s…'):format(started.name))
  local command = { command = 'surmise.run', arguments = arguments, workDoneToken = started.token }
  local _, request = compat.call(client, 'request', 'workspace/executeCommand', command, function(failure, report)
    finish(started, failure, report)
  end, buffer)
  started.request = request
end

function M.current_buffer()
  local buffer = vim.api.nvim_get_current_buf()
  run(buffer, { { uri = vim.uri_from_bufnr(buffer) } })
end

function M.learn()
  local buffer = vim.api.nvim_get_current_buf()
  run(buffer, { { uri = vim.uri_from_bufnr(buffer), learn = true } })
end

--- Neovim's own handler only hands progress on to a status line, if the user has set one up.
---@param failure lsp.ResponseError?
---@param params { token: lsp.ProgressToken, value: { message?: string } }
---@param context lsp.HandlerContext
function M.on_progress(failure, params, context)
  -- In other modes the command line belongs to the user.
  if pending and pending.token == params.token and params.value.message and vim.fn.mode() == 'n' then
    show_status(('%s: %s'):format(pending.name, params.value.message))
  end
  vim.lsp.handlers['$/progress'](failure, params, context)
end

---@param command lsp.Command
---@param context { bufnr: integer }
function M.lens(command, context)
  run(context.bufnr, command.arguments)
end

return M
