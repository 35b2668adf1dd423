--- Runs each test in a Neovim of its own. `tests/run nvim` starts it; ONLY=text picks tests by name.
package.path = 'tests/editors/nvim/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0

local function test(name, body)
  if not name:find(vim.env.ONLY or '', 1, true) then
    return
  end
  local editor = Editor.start()
  local ok, failure = pcall(function()
    body(editor)
    local messages = editor:messages()
    assert(not messages:find('E%d+:') and not messages:find('Error'), 'Neovim reported:' .. messages)
  end)
  editor:stop()
  if ok then
    passed = passed + 1
    io.write('ok      ', name, '\n')
  else
    failed = failed + 1
    io.write('FAILED  ', name, '\n', tostring(failure), '\n')
  end
  io.flush()
end

for _, file in ipairs(vim.fn.glob('tests/editors/nvim/*_test.lua', false, true)) do
  dofile(file)(test)
end

io.write(('%d passed, %d failed\n'):format(passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1, true)
