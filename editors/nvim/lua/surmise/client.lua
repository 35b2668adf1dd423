--- Starts the language server and attaches buffers to it.
local compat = require('surmise.compat')
local config = require('surmise.config')

local M = {}

local NAME = 'surmise'

--- The ids of the clients that were told to stop.
---@type table<integer, true>
local stopped = {}

--- The running clients: all of them, or those of one buffer.
---@param buffer? integer
---@return vim.lsp.Client[]
function M.clients(buffer)
  return vim.lsp.get_clients({ name = NAME, bufnr = buffer })
end

--- Why the server cannot be started, if it cannot.
---@return string?
function M.missing_binary()
  local binary = config.get().cmd[1] or ''
  if vim.fn.executable(binary) == 0 then
    return ('Surmise cannot find `%s`. Put it on PATH or set `cmd`; see :help surmise-install'):format(binary)
  end
end

---@param buffer integer
---@return vim.lsp.ClientConfig
local function client_config(buffer)
  local options = config.get()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.experimental = { surmise = { showsResults = true } }
  -- Neovim draws no Markdown tables, and would hide the brackets of an outcome such as `[1, 2]`.
  local plain_hovers = { textDocument = { hover = { contentFormat = { 'plaintext' } } } }
  local lens = require('surmise.commands').lens
  return {
    name = NAME,
    cmd = options.cmd,
    root_dir = vim.fs.root(buffer, '.git'),
    capabilities = vim.tbl_deep_extend('force', capabilities, plain_hovers),
    init_options = options.settings,
    commands = { ['surmise.run'] = lens, ['surmise.explain'] = lens },
    handlers = {
      ['$/progress'] = require('surmise.request').on_progress,
      ['textDocument/inlayHint'] = require('surmise.hints').on_reply,
      ['textDocument/publishDiagnostics'] = require('surmise.dimming').on_diagnostics,
    },
    on_attach = require('surmise.display').apply,
  }
end

---@param client vim.lsp.Client
---@param wanted vim.lsp.ClientConfig
---@return boolean
local function can_reuse(client, wanted)
  return client.name == NAME and client.root_dir == wanted.root_dir and not stopped[client.id]
end

---@param buffer integer
function M.detach(buffer)
  for _, client in ipairs(M.clients(buffer)) do
    vim.lsp.buf_detach_client(buffer, client.id)
    require('surmise.dimming').clear(buffer)
  end
end

---@param buffer integer
function M.attach(buffer)
  local problem = M.missing_binary()
  if problem then
    vim.notify_once(problem, vim.log.levels.WARN)
    return
  end
  require('surmise.highlights').define()
  require('surmise.untitled').ensure_name(buffer)
  vim.lsp.start(client_config(buffer), { bufnr = buffer, reuse_client = can_reuse })
end

function M.restart()
  local buffers = vim.tbl_filter(require('surmise.languages').serves, vim.api.nvim_list_bufs())
  for _, buffer in ipairs(buffers) do
    M.detach(buffer)
  end
  for _, client in ipairs(M.clients()) do
    stopped[client.id] = true
    compat.call(client, 'stop')
  end
  for _, buffer in ipairs(buffers) do
    M.attach(buffer)
  end
end

function M.apply_settings()
  local settings = { surmise = config.get().settings }
  for _, client in ipairs(M.clients()) do
    compat.call(client, 'notify', 'workspace/didChangeConfiguration', { settings = settings })
    for buffer in pairs(client.attached_buffers) do
      require('surmise.display').apply(client, buffer)
    end
  end
end

return M
