--- Users' text, made fit for one line of the screen.
local M = {}

local ESCAPES = { ['\n'] = '\\n', ['\r'] = '\\r', ['\t'] = '\\t' }

---@param text string
---@return string
function M.one_line(text)
  return (text:gsub('[%z\1-\31\127]', function(control)
    return ESCAPES[control] or ('\\x%02x'):format(control:byte())
  end))
end

---@param text string
---@param columns integer
---@return string
function M.cut(text, columns)
  local line = M.one_line(text)
  if vim.api.nvim_strwidth(line) <= columns then
    return line
  end
  local kept = columns
  repeat
    kept = kept - 1
    line = vim.fn.strcharpart(line, 0, kept)
  until kept <= 0 or vim.api.nvim_strwidth(line) < columns
  return line .. '…'
end

--- Broken at spaces, so that no line is longer than `columns` unless one word is.
---@param text string
---@param columns integer
---@return string[]
function M.wrap(text, columns)
  ---@type string[]
  local lines = {}
  for word in M.one_line(text):gmatch('[^ ]+') do
    local longer = (lines[#lines] or '') .. ' ' .. word
    if #lines > 0 and vim.api.nvim_strwidth(longer) <= columns then
      lines[#lines] = longer
    else
      table.insert(lines, word)
    end
  end
  return lines
end

return M
