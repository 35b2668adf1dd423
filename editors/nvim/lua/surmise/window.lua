--- The floating window that shows a run's report.
local M = {}

local FOOTER = ' q closes '

---@type integer?
local window

local function close()
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_close(window, true)
  end
  window = nil
end

---@param lines string[]
---@return integer
local function report_buffer(lines)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].filetype = 'surmise-results'
  for _, key in ipairs({ 'q', '<Esc>' }) do
    vim.keymap.set('n', key, close, { buffer = buffer, nowait = true, desc = 'Close the results' })
  end
  return buffer
end

--- In the lower right corner, where it hides the least code.
---@param title string
---@param lines string[]
---@return vim.api.keyset.win_config
local function layout(title, lines)
  local widest = vim.fn.strdisplaywidth(title)
  for _, line in ipairs(lines) do
    widest = math.max(widest, vim.fn.strdisplaywidth(line))
  end
  local bottom = vim.o.lines - vim.o.cmdheight - 1
  return {
    relative = 'editor',
    anchor = 'SE',
    row = bottom,
    col = vim.o.columns,
    width = math.max(1, math.min(widest + 2, vim.o.columns - 2)),
    height = math.max(1, math.min(#lines, bottom - 3)),
    style = 'minimal',
    border = 'rounded',
    title = title,
    footer = FOOTER,
    footer_pos = 'right',
  }
end

--- Takes the cursor, so that a long table can be scrolled, unless the user is typing by now.
---@param name string
---@param text string
function M.show(name, text)
  close()
  local lines = vim.split(text, '\n', { trimempty = true })
  if #lines == 0 then
    lines = { 'The run gave no answer.' }
  end
  local buffer = report_buffer(lines)
  local enter = vim.api.nvim_get_mode().mode == 'n'
  window = vim.api.nvim_open_win(buffer, enter, layout((' Results of %s '):format(name), lines))
  vim.wo[window].wrap = false
  vim.wo[window].foldcolumn = '1'
  vim.wo[window].winhighlight = 'FoldColumn:NormalFloat'
  vim.api.nvim_create_autocmd('WinLeave', { buffer = buffer, once = true, callback = close })
end

return M
