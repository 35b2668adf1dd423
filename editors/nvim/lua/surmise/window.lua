--- A floating window or a split, with a buffer of report lines.
local text = require('surmise.text')

local NAMESPACE = vim.api.nvim_create_namespace('surmise.results')
local KEYS = ' <CR> source  e explain  s sort  p pin  c CSV  q close '
local NARROWEST_FLOAT = #KEYS

---@class surmise.Window
---@field buffer integer
---@field private id? integer
---@field private home integer The window of the program, in whose corner a float stands.
---@field private title string
---@field private lines surmise.Line[]
---@field private width integer That of the longest line.
local Window = {}
Window.__index = Window

--- It appears at the first `open`. `on_close` is called however it is closed.
---@param on_close fun()
---@return surmise.Window
function Window.new(on_close)
  local buffer = vim.api.nvim_create_buf(false, true)
  local home = vim.api.nvim_get_current_win()
  local self = setmetatable({ buffer = buffer, home = home, title = '', lines = {}, width = 0 }, Window)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].undolevels = -1
  local group = vim.api.nvim_create_augroup('surmise.window.' .. buffer, {})
  vim.api.nvim_create_autocmd({ 'VimResized', 'WinResized', 'WinClosed' }, {
    group = group,
    callback = vim.schedule_wrap(function()
      self:fit()
    end),
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
      on_close()
    end,
  })
  return self
end

--- Its id, while it shows the report.
---@private
---@return integer?
function Window:shown_in()
  local id = self.id
  return id and vim.api.nvim_win_is_valid(id) and vim.api.nvim_win_get_buf(id) == self.buffer and id or nil
end

---@return boolean
function Window:is_float()
  local id = self:shown_in()
  return id ~= nil and vim.api.nvim_win_get_config(id).relative ~= ''
end

---@return boolean
function Window:is_in_this_tab()
  local id = self:shown_in()
  return id ~= nil and vim.api.nvim_win_get_tabpage(id) == vim.api.nvim_get_current_tabpage()
end

--- In the lower right corner, where it hides the least code.
---@private
---@return vim.api.keyset.win_config
function Window:float_layout()
  local columns, rows = vim.api.nvim_win_get_width(self.home), vim.fn.winheight(self.home)
  local width = math.max(1, math.min(math.max(self.width + 2, NARROWEST_FLOAT), columns - 2))
  return {
    relative = 'win',
    win = self.home,
    anchor = 'SE',
    row = rows,
    col = columns,
    width = width,
    height = math.max(1, math.min(#self.lines, math.floor(rows * 2 / 3))),
    -- Below a hover and the completion menu.
    zindex = 40,
    border = 'rounded',
    title = text.cut((' %s '):format(self.title), width),
    footer = text.cut(KEYS, width),
    footer_pos = 'right',
  }
end

---@private
function Window:fit()
  local id = self:shown_in()
  if not id then
    return
  elseif not self:is_float() then
    vim.wo[id][0].winbar = ' ' .. text.one_line(self.title):gsub('%%', '%%%%') .. '%<'
    vim.wo[id][0].statusline = KEYS .. '%<'
  elseif vim.api.nvim_win_is_valid(self.home) then
    vim.api.nvim_win_set_config(id, self:float_layout())
  else
    self:close()
  end
end

--- Opens it, or moves it to be of another kind.
---@param kind 'float'|'split'
function Window:open(kind)
  local old = self:shown_in()
  local has_cursor = old == vim.api.nvim_get_current_win()
  local width = math.min(math.max(self.width + 2, NARROWEST_FLOAT), math.floor(vim.o.columns / 2))
  local layout = kind == 'float' and self:float_layout() or { split = 'right', win = -1, width = width }
  local id = vim.api.nvim_open_win(self.buffer, has_cursor, vim.tbl_extend('force', layout, { style = 'minimal' }))
  self.id = id
  if old then
    vim.api.nvim_win_set_cursor(id, vim.api.nvim_win_get_cursor(old))
    vim.api.nvim_win_close(old, true)
  end
  local options = vim.wo[id][0]
  options.wrap = false
  options.foldcolumn = '1'
  options.winfixbuf = true
  options.winhighlight = kind == 'float' and 'FoldColumn:NormalFloat' or 'FoldColumn:Normal'
  vim.bo[self.buffer].filetype = 'surmise-results'
  self:fit()
end

function Window:close()
  if vim.api.nvim_buf_is_valid(self.buffer) then
    vim.api.nvim_buf_delete(self.buffer, { force = true })
  end
end

--- Takes the cursor, unless the user is typing by now.
function Window:enter()
  local id = self:shown_in()
  if id and vim.api.nvim_get_mode().mode == 'n' then
    vim.api.nvim_set_current_win(id)
  end
end

---@param title string
function Window:set_title(title)
  self.title = title
  self:fit()
end

---@return surmise.Line?
function Window:line_at_cursor()
  local id = self:shown_in()
  return id and self.lines[vim.fn.line('.', id)]
end

--- Puts the cursor on the first line that is `wanted`, if there is one.
---@param wanted fun(line: surmise.Line): any
function Window:move_to(wanted)
  local id = self:shown_in()
  for row, line in ipairs(self.lines) do
    if id and wanted(line) then
      vim.api.nvim_win_set_cursor(id, { row, 0 })
      return
    end
  end
end

--- The cursor moves only if it must.
function Window:reveal_top()
  local id = self:shown_in()
  if id then
    local row = vim.api.nvim_win_get_cursor(id)[1]
    vim.api.nvim_win_call(id, function()
      vim.fn.winrestview({ topline = 1, lnum = row <= vim.fn.winheight(id) and row or 1 })
    end)
  end
end

--- The cursor stays on its row, wherever that goes.
---@param lines surmise.Line[]
---@param is_stale boolean
function Window:draw(lines, is_stale)
  local key = (self:line_at_cursor() or {}).key
  local texts = {}
  self.lines, self.width = lines, 0
  for row, line in ipairs(lines) do
    local parts = vim.tbl_map(function(chunk)
      return chunk[1]
    end, line.chunks)
    texts[row] = table.concat(parts):match('^.*[^ ]') or ''
    self.width = math.max(self.width, vim.api.nvim_strwidth(texts[row]))
  end
  vim.api.nvim_buf_clear_namespace(self.buffer, NAMESPACE, 0, -1)
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, true, texts)
  vim.bo[self.buffer].modifiable = false
  for row, line in ipairs(lines) do
    local column = 0
    for _, chunk in ipairs(line.chunks) do
      local group = is_stale and 'SurmiseStale' or chunk[2]
      if group then
        local options = { end_col = column + #chunk[1], hl_group = group, strict = false }
        vim.api.nvim_buf_set_extmark(self.buffer, NAMESPACE, row - 1, column, options)
      end
      column = column + #chunk[1]
    end
  end
  self:fit()
  self:move_to(function(line)
    return key and line.key == key
  end)
end

--- Puts the cursor in a window of the program, and opens one if there is none.
---@param buffer integer
function Window:leave_for(buffer)
  local is_home = vim.api.nvim_win_is_valid(self.home) and vim.api.nvim_win_get_buf(self.home) == buffer
  local id = is_home and self.home or vim.fn.bufwinid(buffer)
  if id == -1 then
    vim.api.nvim_open_win(buffer, true, { split = 'left', win = -1 })
  else
    vim.api.nvim_set_current_win(id)
  end
end

return Window
