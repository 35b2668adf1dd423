--- Sends the server's commands. The user waits for one at a time, sees its progress and can cancel it.
local compat = require('surmise.compat')

local M = {}

---@class surmise.Call
---@field buffer integer
---@field command 'run'|'evaluate'|'explain'|'graph'
---@field argument table<string, any> All but the `uri`.

--- The request that the user waits for. A new one cancels it, since its reply would be replaced.
---@type { name: string, token: string, cancel: fun() }?
local pending
local requests_made = 0

--- A message that does not fit would make Neovim wait at a prompt.
---@param message string
function M.show_status(message)
  local line = require('surmise.text').cut(message, vim.v.echospace)
  vim.api.nvim_echo({ { line } }, false, {})
end

---@param buffer integer
---@return string
function M.file_name(buffer)
  return vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
end

---@param reply surmise.Reply
---@return string?
function M.first_error(reply)
  for _, diagnostic in ipairs(reply.diagnostics) do
    if diagnostic.severity == 'error' then
      return ('line %d: %s'):format(diagnostic.start.line, diagnostic.message)
    end
  end
end

--- Gives the function that cancels it, after which neither callback is called.
---@param call surmise.Call
---@param on_reply fun(reply: surmise.Reply)
---@param on_failure fun(reason: string)
---@param token? string
---@return fun()
function M.send(call, on_reply, on_failure, token)
  local client = vim.api.nvim_buf_is_loaded(call.buffer) and require('surmise.client').clients(call.buffer)[1]
  if not client then
    on_failure('the server is not attached to the buffer; see :checkhealth surmise')
    return function() end
  end
  local argument = vim.tbl_extend('force', call.argument, { uri = vim.uri_from_bufnr(call.buffer) })
  local params = { command = 'surmise.' .. call.command, arguments = { argument }, workDoneToken = token }
  local is_over = false
  local _, id = compat.call(client, 'request', 'workspace/executeCommand', params, function(failure, reply)
    if is_over then
      return
    end
    is_over = true
    if failure then
      on_failure(failure.message)
    else
      on_reply(reply)
    end
  end, call.buffer)
  return function()
    if id and not is_over then
      is_over = true
      compat.call(client, 'cancel_request', id)
    end
  end
end

function M.cancel()
  if pending then
    pending.cancel()
    pending = nil
    M.show_status('Run cancelled')
  end
end

--- Sends a request that the user waits for, and reports its failure.
---@param call surmise.Call
---@param on_reply fun(reply: surmise.Reply)
function M.await(call, on_reply)
  M.cancel()
  requests_made = requests_made + 1
  local name = vim.api.nvim_buf_is_valid(call.buffer) and M.file_name(call.buffer) or 'the program'
  local started = { name = name, token = 'run/' .. requests_made, cancel = function() end }
  pending = started
  M.show_status(('Running %s… (:Surmise cancel stops it)'):format(name))
  local function finish()
    pending = nil
    M.show_status('')
  end
  started.cancel = M.send(call, function(reply)
    finish()
    if vim.api.nvim_buf_is_loaded(call.buffer) then
      on_reply(reply)
    end
  end, function(reason)
    finish()
    vim.notify(('Surmise has no answer for %s: %s'):format(name, reason), vim.log.levels.WARN)
  end, started.token)
end

--- Neovim's own handler only hands progress on to a status line, if the user has set one up.
---@param failure lsp.ResponseError?
---@param params { token: lsp.ProgressToken, value: { message?: string } }
---@param context lsp.HandlerContext
function M.on_progress(failure, params, context)
  -- In other modes the command line belongs to the user.
  if pending and pending.token == params.token and params.value.message and vim.fn.mode() == 'n' then
    M.show_status(('%s: %s'):format(pending.name, params.value.message))
  end
  vim.lsp.handlers['$/progress'](failure, params, context)
end

return M
