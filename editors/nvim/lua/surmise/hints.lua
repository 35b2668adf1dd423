--- Neovim draws only the first hints that arrive for a version of a buffer (0.11 makes an exception
--- right after a refresh). The server's first reply is often the old results, kept while it computes
--- the new ones, so later replies must be drawn too.
local M = {}

--- By buffer, the reply that Neovim has drawn.
---@type table<integer, { version: integer?, hints: lsp.InlayHint[] }?>
local drawn = {}

---@param failure lsp.ResponseError?
---@param hints lsp.InlayHint[]?
---@param context lsp.HandlerContext
function M.on_reply(failure, hints, context)
  local buffer = context.bufnr
  if hints and buffer and vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    local before = drawn[buffer]
    if before and before.version == context.version and not vim.deep_equal(before.hints, hints) then
      drawn[buffer] = nil
      -- Enabling again forgets what was drawn and asks anew; the old hints stay on screen meanwhile.
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
      return
    end
    drawn[buffer] = { version = context.version, hints = vim.deepcopy(hints) }
  end
  vim.lsp.handlers['textDocument/inlayHint'](failure, hints, context)
end

return M
