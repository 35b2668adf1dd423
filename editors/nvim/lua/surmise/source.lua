--- Places in a program's buffer, and its changes. The server counts columns in UTF-16 units, and Neovim in bytes.
local M = {}

local NAMESPACE = vim.api.nvim_create_namespace('surmise.anchors')

---@param buffer integer
---@param row integer
---@return string
local function line_text(buffer, row)
  return vim.fn.getbufline(buffer, row + 1)[1] or ''
end

--- A position past the end of its line or of the buffer is clamped.
---@param buffer integer
---@param position lsp.Position
---@return integer row
---@return integer column
function M.to_bytes(buffer, position)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(buffer) - 1)
  local text = line_text(buffer, row)
  local column = row == position.line and vim.fn.byteidxcomp(text, position.character, true) or -1
  return row, column < 0 and #text or column
end

---@param buffer integer
---@param row integer
---@param column integer
---@return lsp.Position
function M.to_position(buffer, row, column)
  return { line = row, character = vim.fn.strutf16len(line_text(buffer, row):sub(1, column), 1) }
end

--- A mark that moves with the text. What is typed at its end becomes part of it.
---@param buffer integer
---@param range lsp.Range
---@return integer
function M.anchor(buffer, range)
  local row, column = M.to_bytes(buffer, range.start)
  local end_row, end_column = M.to_bytes(buffer, range['end'])
  local options = { end_row = end_row, end_col = end_column, end_right_gravity = true }
  -- So does what is typed at its start, unless that may be a new line above it.
  options.right_gravity = column == 0 or vim.deep_equal(range.start, range['end'])
  return vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, row, column, options)
end

--- Where an anchor is now, unless its buffer was unloaded.
---@param buffer integer
---@param anchor integer
---@return lsp.Range?
function M.locate(buffer, anchor)
  local mark = vim.api.nvim_buf_is_loaded(buffer)
    and vim.api.nvim_buf_get_extmark_by_id(buffer, NAMESPACE, anchor, { details = true })
  if mark and mark[3] then
    local start = M.to_position(buffer, mark[1], mark[2])
    return { start = start, ['end'] = M.to_position(buffer, mark[3].end_row or 0, mark[3].end_col or 0) }
  end
end

---@param buffer integer
---@param anchor integer
function M.release(buffer, anchor)
  if vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_del_extmark(buffer, NAMESPACE, anchor)
  end
end

--- Calls back after the text has changed or gone, however that came about. Gives the function that ends this.
---@param buffer integer
---@param on_change fun()
---@return fun()
function M.watch(buffer, on_change)
  local is_over, is_due = false, false
  local function changed()
    if not is_due then
      is_due = true
      vim.schedule(function()
        is_due = false
        if not is_over then
          on_change()
        end
      end)
    end
    return is_over
  end
  local function attach()
    if not is_over and vim.api.nvim_buf_is_loaded(buffer) then
      vim.api.nvim_buf_attach(buffer, false, {
        on_lines = changed,
        on_reload = changed,
        -- `:edit` detaches from a buffer that stays.
        on_detach = function()
          vim.schedule(attach)
          changed()
        end,
      })
    end
  end
  attach()
  return function()
    is_over = true
  end
end

return M
