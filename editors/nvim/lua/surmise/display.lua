--- Turns on what Neovim leaves off by default, for Surmise's buffers alone.
local compat = require('surmise.compat')
local config = require('surmise.config')

local M = {}

--- Neovim draws a lens right after the line's hint, where a bare title reads as one more outcome.
local LENS_MARK = '│ ▶ '

---@param failure lsp.ResponseError?
---@param lenses lsp.CodeLens[]?
---@param context lsp.HandlerContext
local function show_lenses(failure, lenses, context)
  if not config.get().lenses then
    return
  end
  local marked = {}
  for _, lens in ipairs(lenses or {}) do
    if lens.command and not marked[lens.range.start.line] then
      marked[lens.range.start.line] = true
      lens.command.title = LENS_MARK .. lens.command.title
    end
  end
  vim.lsp.codelens.on_codelens(failure, lenses or {}, context)
end

---@param buffer integer
function M.refresh_lenses(buffer)
  for _, client in ipairs(require('surmise.client').clients(buffer)) do
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    compat.call(client, 'request', 'textDocument/codeLens', params, show_lenses, buffer)
  end
end

--- Neovim does not ask for lenses again by itself.
---@param buffer integer
---@param group integer
local function keep_lenses_fresh(buffer, group)
  local function refresh()
    M.refresh_lenses(buffer)
  end
  vim.api.nvim_create_autocmd({ 'BufEnter', 'InsertLeave', 'TextChanged' }, {
    group = group,
    buffer = buffer,
    callback = refresh,
  })
  vim.schedule(refresh)
end

--- The notes that follow would run into it and off the screen. `<C-W>d` shows them.
---@param diagnostic vim.Diagnostic
---@return string
local function first_line(diagnostic)
  return vim.split(diagnostic.message, '\n')[1] or ''
end

--- Leaves a user's own way of showing messages as it is.
---@param client vim.lsp.Client
---@param is_wanted boolean
local function show_diagnostic_text(client, is_wanted)
  local global = vim.diagnostic.config() or {}
  -- A plain `true` is the default of Neovim 0.10.
  if global.virtual_text == true or not (global.virtual_text or global.virtual_lines) then
    local virtual_text = is_wanted and { format = first_line }
    vim.diagnostic.config({ virtual_text = virtual_text }, vim.lsp.diagnostic.get_namespace(client.id))
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.apply(client, buffer)
  local options = config.get()
  vim.lsp.inlay_hint.enable(options.hints, { bufnr = buffer })
  local group = vim.api.nvim_create_augroup('surmise.lenses.' .. buffer, {})
  if options.lenses then
    keep_lenses_fresh(buffer, group)
  else
    vim.lsp.codelens.clear(client.id, buffer)
  end
  show_diagnostic_text(client, options.diagnostic_text)
end

return M
