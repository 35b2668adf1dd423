--- A real Neovim with the plug-in, driven by keys and read from its screen.
local Editor = {}
Editor.__index = Editor

local PATIENCE_MS = tonumber(vim.env.PATIENCE_MS) or 60000

function Editor.start()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder, 'p')
  local plugin = vim.fn.fnamemodify('editors/nvim', ':p:h')
  local channel = vim.fn.jobstart({
    vim.env.SURMISE_NVIM, '--clean', '-n', '--embed', '--headless',
    '--cmd', 'set columns=140 lines=40 runtimepath^=' .. vim.fn.escape(plugin, ' '),
  }, {
    rpc = true,
    cwd = folder,
    env = { PATH = vim.fs.dirname(vim.env.SURMISE_SERVER) .. ':' .. vim.env.PATH, XDG_STATE_HOME = folder },
  })
  return setmetatable({ channel = channel, folder = folder }, Editor)
end

function Editor:stop()
  pcall(self.keys, self, '<C-\\><C-N>:qall!<CR>')
  if vim.fn.jobwait({ self.channel }, 5000)[1] == -1 then
    vim.fn.jobstop(self.channel)
  end
end

function Editor:keys(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

--- An editor that waits at a prompt would never answer, so that fails the test instead.
function Editor:lua(code, ...)
  local mode = vim.rpcrequest(self.channel, 'nvim_get_mode')
  if mode.blocking and vim.startswith(mode.mode, 'r') then
    self:keys('<CR>')
    error('Neovim waits at a prompt: ' .. self:messages())
  end
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { ... })
end

function Editor:command(command)
  return self:lua('return vim.fn.execute(...)', command)
end

function Editor:messages()
  return self:command('messages')
end

function Editor:open(file, lines)
  vim.fn.writefile(lines, self.folder .. '/' .. file)
  self:command('edit ' .. file)
end

function Editor:screen()
  return self:lua([[
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub('%s+$', '')
    end
    return rows
  ]])
end

function Editor:wait(what, condition)
  local deadline = vim.uv.now() + PATIENCE_MS
  while not condition() do
    if vim.uv.now() > deadline then
      local screen = table.concat(self:screen(), '\n'):gsub('\n~', '')
      error(('Never saw %s. The screen:\n%s\nMessages:%s'):format(what, screen, self:messages()), 0)
    end
    vim.wait(50)
  end
end

--- Waits for text on one row of the screen, or on any.
function Editor:see(text, row)
  self:wait(text, function()
    local screen = self:screen()
    return (row and screen[row] or table.concat(screen, '\n')):find(text, 1, true)
  end)
end

function Editor:wait_until(expression)
  self:wait(expression, function()
    return self:lua(('return (%s) and true or false'):format(expression))
  end)
end

function Editor:move_to(line, text)
  local column = self:lua('return vim.fn.getline(...)', line):find(text, 1, true)
  self:lua('vim.api.nvim_win_set_cursor(0, ...)', { line, assert(column, text .. ' is not on its line') - 1 })
end

--- The text of the floating window, or '' while there is none.
function Editor:float()
  return self:lua([[
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= '' then
        return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), '\n')
      end
    end
    return ''
  ]])
end

function Editor:see_in_float(text)
  self:wait(text .. ' in a floating window', function()
    local without_bars = vim.fn.substitute(self:float(), '[█-▏\u{2007}]', '', 'g')
    return without_bars:gsub(' +', ' '):find(text, 1, true)
  end)
end

--- The text of each window of results, the oldest first, without bars and with single spaces.
function Editor:results()
  return self:lua([[
    local all = {}
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      if vim.bo[buffer].filetype == 'surmise-results' and vim.fn.bufwinid(buffer) ~= -1 then
        local lines = vim.tbl_map(function(line)
          return (vim.fn.substitute(line, ' *[█-▏]*$', '', ''):gsub(' +', ' '))
        end, vim.api.nvim_buf_get_lines(buffer, 0, -1, true))
        table.insert(all, table.concat(lines, '\n') .. '\n')
      end
    end
    return all
  ]])
end

function Editor:see_in_results(text)
  self:wait(text .. ' in the latest results', function()
    local all = self:results()
    return (all[#all] or ''):find(text, 1, true)
  end)
end

--- Waits until no row of the screen has the text.
function Editor:see_no(text)
  self:wait('the end of ' .. text, function()
    return not table.concat(self:screen(), '\n'):find(text, 1, true)
  end)
end

return Editor
