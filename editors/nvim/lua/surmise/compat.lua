local M = {}

--- Calls a client's function, which takes `self` only from Neovim 0.11 on.
---@param client vim.lsp.Client
---@param name 'request'|'notify'|'stop'|'cancel_request'
---@param ... any
---@return any ...
function M.call(client, name, ...)
  ---@type function
  local method = client[name]
  if vim.fn.has('nvim-0.11') == 1 then
    return method(client, ...)
  end
  return method(...)
end

return M
