--- Neovim gives all nameless buffers one address, and cannot find them by it when the server
--- sends diagnostics or edits. So they get a stand-in name until they are first written.
local M = {}

local PREFIX = 'untitled://buffer/'

--- `:write FILE` names a nameless buffer. This keeps that true of one with a stand-in name.
---@param buffer integer
---@param file string
local function adopt_written_name(buffer, file)
  if vim.startswith(vim.api.nvim_buf_get_name(buffer), PREFIX) then
    vim.api.nvim_buf_set_name(buffer, file)
    -- Only writing under the new name marks the file as this buffer's own.
    vim.cmd('silent noautocmd write!')
  end
end

---@param buffer integer
function M.ensure_name(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= '' then
    return
  end
  vim.api.nvim_buf_set_name(buffer, PREFIX .. buffer)
  vim.api.nvim_create_autocmd('BufWritePost', {
    buffer = buffer,
    once = true,
    nested = true,
    callback = function(event)
      adopt_written_name(buffer, event.match)
    end,
  })
end

return M
