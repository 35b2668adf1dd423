--- Lines that no run reaches come as diagnostics. They are dimmed, but get no sign, message or stop of `]d`.
local source = require('surmise.source')

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace('surmise.unreached')

---@param buffer integer
function M.clear(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
end

---@param buffer integer
---@param ranges lsp.Range[]
local function dim(buffer, ranges)
  M.clear(buffer)
  for _, range in ipairs(ranges) do
    local row, column = source.to_bytes(buffer, range.start)
    local end_row, end_column = source.to_bytes(buffer, range['end'])
    local options = { end_row = end_row, end_col = end_column, hl_group = 'SurmiseUnreached' }
    vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, row, column, options)
  end
end

---@param failure lsp.ResponseError?
---@param params lsp.PublishDiagnosticsParams
---@param context lsp.HandlerContext
function M.on_diagnostics(failure, params, context)
  local unreached, others = {}, {}
  for _, diagnostic in ipairs(params.diagnostics) do
    if diagnostic.code == 'unreached' and diagnostic.severity == vim.lsp.protocol.DiagnosticSeverity.Hint then
      table.insert(unreached, diagnostic.range)
    else
      table.insert(others, diagnostic)
    end
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.uri_from_bufnr(buffer) == params.uri then
      dim(buffer, unreached)
    end
  end
  params.diagnostics = others
  vim.lsp.handlers['textDocument/publishDiagnostics'](failure, params, context)
end

return M
