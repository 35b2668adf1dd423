local TRY = vim.fn.fnamemodify('editors/try', ':p')
local HINT = 'worn (rank 2)'

return function(test)
  test('editors/try prints an annotated example when there is no terminal', function()
    local result = vim.system({ TRY }, { text = true }):wait()
    assert(result.code == 0 and result.stdout:find(HINT, 1, true), result.stdout .. result.stderr)
  end)

  -- The 0.10 build is started through a loader, and so cannot start its own terminal interface.
  if vim.fs.basename(vim.v.progpath) ~= 'nvim' then
    return
  end

  test('editors/try opens the examples in Neovim when there is no desktop', function(editor)
    local path = vim.fs.dirname(vim.env.SURMISE_NVIM) .. ':' .. vim.env.PATH
    editor:lua('vim.fn.termopen(...)', { TRY }, { env = { PATH = path, DISPLAY = '', WAYLAND_DISPLAY = '' } })
    editor:see('gt next example')
    editor:see(HINT)
  end)
end
