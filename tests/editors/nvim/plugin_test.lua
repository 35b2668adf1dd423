local steps = require('steps')

local COIN = { 'coin := "heads" <<2>> "tails";', 'return coin;' }
local HINT = 'tails (rank 2)'
local CLIENTS = 'vim.lsp.get_clients({ bufnr = 0 })'

local function open_coin(editor)
  editor:open('coin.rpl', COIN)
  editor:see(HINT, 1)
end

local function raise_rank(editor)
  steps.replace(editor, { line = 1, old = '2', new = '7' })
  editor:see('tails (rank 7)', 1)
end

return function(test)
  test(':Surmise run shows the unsaved buffer in a window that q closes', function(editor)
    open_coin(editor)
    raise_rank(editor)
    editor:keys(':Surmise run<CR>')
    editor:see_in_float('7 tails')
    editor:keys('q')
    editor:wait_until('#vim.api.nvim_list_wins() == 1')
  end)

  test(':Surmise restart leaves one new server, which follows edits', function(editor)
    open_coin(editor)
    local old = editor:lua(('return %s[1].id'):format(CLIENTS))
    editor:command('Surmise restart')
    editor:wait_until(('#vim.lsp.get_clients() == 1 and #%s == 1 and %s[1].id ~= %d'):format(CLIENTS, CLIENTS, old))
    raise_rank(editor)
  end)

  test(':Surmise cancel ends an endless run, and the next run is answered', function(editor)
    editor:lua([[require('surmise').setup({ settings = { live = { enabled = false }, run = { timeLimit = 600 } } })]])
    editor:open('endless.rpl', { 'n := 0;', 'while (n >= 0) n := (n + 1) % 1000000007;', 'return n;' })
    editor:see('Run', 1)
    local running = ('vim.iter(pairs(%s[1].requests)):any(function(_, request) '
      .. 'return request.method == "workspace/executeCommand" and request.type == "pending" end)'):format(CLIENTS)
    editor:command('Surmise run')
    editor:wait_until(running)
    editor:command('Surmise cancel')
    editor:wait_until('not ' .. running)
    editor:command('2delete | Surmise run')
    editor:see_in_float('0 0')
  end)

  test(':Surmise learn shows its rounds until it is cancelled', function(editor)
    editor:lua([[require('surmise').setup({ settings = { live = { enabled = false }, run = { timeLimit = 600 } } })]])
    editor:open('slow.ibal', { 'param p = [1e-9, 1e-9]', 'obs (pdist p [flip 0.5, flip 0.500000001]) = true' })
    editor:see('Learn', 1)
    editor:keys(':Surmise learn<CR>')
    editor:see('slow.ibal: learning: round')
    editor:keys(':Surmise cancel<CR>')
    editor:see('Run cancelled')
  end)

  test('an unknown subcommand lists the known ones', function(editor)
    assert(editor:command('Surmise walk'):find('cancel, learn, restart, run', 1, true))
  end)

  test('a kept hint survives its line shrinking and vanishing', function(editor)
    editor:open('coin.rpl', { 'die := 1 <<4>> 6;', COIN[1], COIN[2] })
    editor:see(HINT, 2)
    editor:keys('2G$')
    for _ = 2, #COIN[1] do
      editor:keys('x')
      editor:see('6 (rank 4)', 1)
    end
    editor:keys('dG')
    steps.replace(editor, { line = 1, old = '4', new = '5' })
    editor:see('6 (rank 5)', 1)
  end)

  test('the lens works with no plug-in, as a message from the server', function(editor)
    editor:command('autocmd! surmise')
    editor:open('coin.rpl', COIN)
    editor:lua([[
      local function show(_, params) vim.g.shown = params.message end
      vim.lsp.start({ cmd = { 'surmise', 'lsp' }, handlers = { ['window/showMessage'] = show } })
    ]])
    editor:wait_until(('#%s == 1'):format(CLIENTS))
    editor:lua('vim.lsp.codelens.refresh({ bufnr = 0 })')
    steps.runLens(editor, { line = 1 })
    editor:wait_until('(vim.g.shown or ""):find("tails")')
  end)

  test('nameless buffers get their own hints and errors, and a name from :write', function(editor)
    editor:lua('vim.fn.setline(1, ...)', { 'observe false' })
    editor:command('setfiletype crppl')
    steps.seeError(editor, { line = 1, code = 'observe-outside-query' })
    editor:command('enew')
    editor:lua('vim.fn.setline(1, ...)', COIN)
    editor:command('setfiletype rankpl')
    editor:see(HINT, 1)
    editor:command('write named.rpl')
    raise_rank(editor)
    editor:command('write')
    assert(vim.fn.readfile(editor.folder .. '/named.rpl')[1]:find('<<7>>', 1, true))
  end)

  test('a change of file type changes the language', function(editor)
    editor:open('program.rpl', { 'observe false' })
    editor:see('Run', 1)
    editor:command('set filetype=crppl')
    steps.seeError(editor, { line = 1, code = 'observe-outside-query' })
  end)

  test('a diagnostic shows its first line beside the code, and its notes on request', function(editor)
    editor:open('program.crppl', { 'observe false' })
    editor:see('outside any `query`', 1)
    assert(vim.endswith(editor:screen()[1], 'outside any `query`'), editor:screen()[1])
    editor:keys('<C-W>d')
    editor:see_in_float('help:')
  end)

  test('a hover keeps the brackets of an array', function(editor)
    editor:open('pair.rpl', { 'pair := [1, 2] <<1>> [3, 4];', 'return pair;' })
    editor:see('(rank 1)', 1)
    editor:keys('K')
    editor:see('| [3, 4] |')
  end)

  test('settings reach a running server', function(editor)
    editor:open('die.rpl', { 'die := <<101 ... 107>>;', 'return die;' })
    editor:see('105', 1)
    editor:lua([[require('surmise').setup({ settings = { hints = { width = 20 } } })]])
    editor:wait('a narrower hint', function()
      local row = editor:screen()[1]
      return row:find('more') and not row:find('105')
    end)
  end)

  test('a misspelt option is named', function(editor)
    local failure = editor:lua([[return select(2, pcall(require('surmise').setup, { hint = false }))]])
    assert(failure:find('no option `hint`', 1, true), failure)
  end)

  test(':checkhealth finds the server', function(editor)
    editor:command('checkhealth surmise')
    editor:see('OK surmise 0.')
    editor:see('*.rpl files are rankpl')
  end)

  test(':checkhealth names a binary that is missing', function(editor)
    editor:lua([[require('surmise').setup({ cmd = { 'no-such-surmise' } })]])
    editor:command('checkhealth surmise')
    editor:see('ERROR Surmise cannot find no-such-surmise')
  end)

  test('the help page opens, and its tags are current', function(editor)
    editor:command('help surmise-options')
    editor:see('These are the defaults')
    vim.fn.writefile(vim.fn.readfile('editors/nvim/doc/surmise.txt'), editor.folder .. '/surmise.txt')
    editor:command('helptags .')
    assert(vim.deep_equal(vim.fn.readfile(editor.folder .. '/tags'), vim.fn.readfile('editors/nvim/doc/tags')))
  end)
end
