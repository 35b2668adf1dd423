local M = {}

--- A file type is also the server's id for the language.
---@type table<string, string>
M.filetype_by_extension = {
  crppl = 'crppl',
  ibal = 'ibal',
  pbc = 'pbc',
  rpl = 'rankpl',
}

--- Whether the buffer holds a program, rather than another language or only a preview.
---@param buffer integer
---@return boolean
function M.serves(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.bo[buffer].buftype == ''
    and vim.tbl_contains(M.filetype_by_extension, vim.bo[buffer].filetype)
end

return M
