--- The whole configuration of the Neovim that `editors/try` opens in the repository's root.
vim.opt.runtimepath:prepend(vim.fn.fnamemodify('editors/nvim', ':p:h'))
require('surmise').setup({ cmd = { vim.env.SURMISE_SERVER, 'lsp' } })

-- The default colour of hints is too faint for results.
vim.api.nvim_set_hl(0, 'LspInlayHint', { link = 'Comment' })
vim.o.ruler = false
vim.o.number = true
vim.o.signcolumn = 'yes'
vim.o.statusline = ' K table   gra fix   :Surmise run   :Surmise explain   gt next example   :qa!'
-- Neovim 0.11 has this key already.
vim.keymap.set('n', 'gra', vim.lsp.buf.code_action)
