if vim.g.loaded_surmise then
  return
end
vim.g.loaded_surmise = true

if vim.fn.has('nvim-0.10') == 0 then
  vim.notify('Surmise needs Neovim 0.10 or later.', vim.log.levels.ERROR)
  return
end

local group = vim.api.nvim_create_augroup('surmise', {})

-- The server knows a document by its name and language, so a change of either opens it anew.
vim.api.nvim_create_autocmd({ 'FileType', 'BufFilePre' }, {
  group = group,
  callback = function(event)
    if package.loaded['surmise.client'] then
      require('surmise.client').detach(event.buf)
    end
  end,
})
vim.api.nvim_create_autocmd({ 'FileType', 'BufFilePost' }, {
  group = group,
  callback = function(event)
    if require('surmise.languages').serves(event.buf) then
      require('surmise.client').attach(event.buf)
    end
  end,
})

vim.api.nvim_create_user_command('Surmise', function(call)
  require('surmise.commands').execute(call)
end, {
  desc = 'Run the program, explain an outcome or evaluate an expression',
  -- With no `bar`, an expression may hold `|` and `"`.
  nargs = 1,
  range = true,
  complete = function(typed, line)
    return require('surmise.commands').complete(typed, line)
  end,
})
