local steps = require('steps')

local COIN = { '# A coin.', 'coin := "heads" <<2>> "tails";', 'return coin;' }

local function run(editor, file, lines, expected)
  editor:open(file, lines)
  editor:wait_until('#vim.lsp.get_clients({ bufnr = 0 }) == 1')
  editor:keys(':Surmise run<CR>')
  editor:see_in_results(expected)
  editor:wait_until('vim.bo.filetype == "surmise-results"')
end

local function run_coin(editor)
  run(editor, 'coin.rpl', COIN, 'tails rank 2')
end

local function back_to_program(editor)
  editor:keys('1<C-W>w')
  editor:wait_until('vim.bo.buftype == ""')
end

local function line_is(text)
  return ('vim.api.nvim_get_current_line():find(%q, 1, true)'):format(text)
end

return function(test)
  test('results: a bar is to scale, and s sorts numbers by size', function(editor)
    run(editor, 'die.crppl', { 'main() { x := 10 [0.5] (9 [0.25] -1) }' }, ' 10 50% 1/2\n -1 37.5% 3/8\n 9 12.5% 1/8')
    editor:see('1/2  ██████ ')
    editor:see('3/8  ████▌ ')
    editor:keys('s')
    editor:see_in_results(' -1 37.5% 3/8\n 9 12.5% 1/8\n 10 50% 1/2')
    editor:wait_until(line_is('50%'))
  end)

  test('results: they follow an edit, and stay as stale while there is an error', function(editor)
    run_coin(editor)
    back_to_program(editor)
    steps.replace(editor, { line = 2, old = '2', new = '5' })
    editor:see_in_results('tails rank 5')
    steps.replace(editor, { line = 2, old = '5', new = '+' })
    editor:see('Stale: line 2')
    editor:see_in_results('tails rank 5')
    steps.replace(editor, { line = 2, old = '+', new = '6' })
    editor:see_in_results('tails rank 6')
    editor:see('Results of coin.rpl')
    assert(editor:lua('return vim.bo.filetype') == 'rankpl')
  end)

  test('results: they follow a file that is read again', function(editor)
    run_coin(editor)
    back_to_program(editor)
    for _, rank in ipairs({ 3, 4 }) do
      vim.fn.writefile({ ('return "heads" <<%d>> "tails";'):format(rank) }, editor.folder .. '/coin.rpl')
      editor:command('edit!')
      editor:see_in_results('tails rank ' .. rank)
    end
  end)

  test('results: with live evaluation off they wait for r', function(editor)
    editor:lua([[require('surmise').setup({ window = 'split', settings = { live = { enabled = false } } })]])
    run_coin(editor)
    assert(editor:float() == '')
    back_to_program(editor)
    steps.replace(editor, { line = 2, old = '2', new = '5' })
    editor:see('Stale: the program has changed')
    editor:keys('<C-W>wr')
    editor:see_in_results('tails rank 5')
  end)

  test('results: a pinned one stays beside the next, and its rows still lead to their source', function(editor)
    run_coin(editor)
    editor:keys('p')
    editor:see('Pinned: coin.rpl')
    back_to_program(editor)
    editor:keys('ggO<CR><Esc>')
    steps.replace(editor, { line = 4, old = '2', new = '5' })
    editor:keys(':Surmise run<CR>')
    editor:see_in_results('tails rank 5')
    editor:see('Pinned before an edit: coin.rpl')
    local all = editor:results()
    assert(#all == 2 and all[1]:find('tails rank 2', 1, true), vim.inspect(all))
    editor:keys('q2<C-W>w<CR>')
    editor:wait_until(line_is('return coin;'))
    editor:keys(':Surmise pin<CR>')
    editor:see_in_results('tails rank 5')
  end)

  test('results: c copies CSV in which no cell is a formula', function(editor)
    run(editor, 'cells.rpl', { 'return "=1+1" <<1>> (-3 <<1>> "@a,\\"b");' }, '-3 rank 1')
    editor:keys('c')
    editor:see('Copied as CSV')
    local csv = editor:lua([[return vim.fn.getreg('"')]])
    assert(csv == 'answer,value,rank\nresult,\'=1+1,0\nresult,-3,1\nresult,"\'@a,""b",2\n', csv)
  end)

  test('results: a long table grows on request, and its CSV is whole', function(editor)
    run(editor, 'many.crppl', { 'main() { x := uniform(5000) }' }, '200 of 5000 rows')
    editor:keys('/of 5000<CR><CR>c')
    editor:see_in_results('400 of 5000 rows')
    editor:wait_until([[#vim.fn.getreg('"', 1, true) == 5001]])
  end)

  test('results: figures are neither rounded to certainty nor inwards', function(editor)
    local shown = editor:lua('return vim.tbl_map(require("surmise.figures").weight, ...)', {
      { probability = 0.999999 },
      { probability = 1e-12 },
      { bounds = { 0.12349, 0.12411 } },
      { bounds = { 0.07, 0.25 } },
      { bounds = { 0.49999999995, 0.50000000005 } },
      { bounds = { 0.99999, 1 } },
    })
    local expected = { '99.9999%', '1e-10%', '12.3%–12.5%', '7%–25%', '≈50%', '99.9%–100%' }
    assert(vim.deep_equal(shown, expected), vim.inspect(shown))
  end)

  test('results: a float closes with the window of its program', function(editor)
    editor:command('vsplit')
    run_coin(editor)
    back_to_program(editor)
    editor:command('close')
    editor:wait_until('#vim.api.nvim_list_wins() == 1')
  end)

  test('results: q closes a split that is the last window', function(editor)
    run_coin(editor)
    editor:keys('p<C-W>oq')
    editor:wait_until('vim.bo.filetype == "rankpl"')
  end)

  test('explain: e on a row marks its run in place of the hints, until <Esc>', function(editor)
    run_coin(editor)
    editor:see('heads · tails', 2)
    editor:keys('je')
    editor:see_in_results('Why tails?')
    editor:see('"tails";  1. ', 2)
    editor:see_no('heads · tails')
    editor:keys('/line 2<CR><CR>')
    editor:wait_until(line_is('coin :='))
    editor:keys('<Esc>')
    editor:see('heads · tails', 2)
    editor:see_no('Why tails?')
    assert(editor:lua([[return vim.fn.maparg('<Esc>', 'n')]]) == '')
  end)

  test("explain: a quoted value is passed on whole, and an edit gives back the buffer's own <Esc>", function(editor)
    run(editor, 'bar.rpl', { 'x := "a" <<1>> "b|c";', 'return x;' }, 'b|c rank 1')
    back_to_program(editor)
    editor:command('nnoremap <buffer> <Esc> :echo 1<CR>')
    editor:keys(':Surmise explain "b|c"<CR>')
    editor:see_in_results('Why b|c?')
    steps.replace(editor, { line = 1, old = '1', new = '3' })
    editor:see_no('Why b|c?')
    editor:see('b|c (rank 3)', 1)
    assert(editor:lua([[return vim.fn.maparg('<Esc>', 'n')]]) == ':echo 1<CR>')
  end)

  test('evaluate: a selection after an emoji is the expression, and moves with the text', function(editor)
    editor:open('sum.rpl', { 'n := 1 <<1>> 2;', 'pair := ["é😀", n * 10 + 1];', 'return pair;' })
    editor:see('(rank 1)', 1)
    editor:move_to(2, 'n * 10')
    editor:keys('v5l:Surmise evaluate<CR>')
    editor:see_in_results(' 10 rank 0\n 20 rank 1')
    back_to_program(editor)
    editor:keys('ggO# Moved down.<Esc>')
    steps.replace(editor, { line = 3, old = '10', new = '300' })
    editor:see_in_results(' 300 rank 0\n 600 rank 1')
  end)

  test('evaluate: it takes a line, the name under the cursor, or the selection of a mapping', function(editor)
    editor:open('sum.rpl', { 'n := 1 <<1>> 2;', 'return', '  n * 10 + 5', ';' })
    editor:see('(rank 1)', 1)
    editor:command('xnoremap Q <Cmd>Surmise evaluate<CR>')
    local cases = { { ':3Surmise evaluate<CR>', 25 }, { '3G^:Surmise evaluate<CR>', 2 }, { '3Gf0v^Q', 20 } }
    for _, case in ipairs(cases) do
      editor:keys(case[1])
      editor:see_in_results(('\n %d rank 1'):format(case[2]))
      editor:keys('q')
      editor:wait_until('#vim.api.nvim_list_wins() == 1')
    end
  end)

  test(':Surmise graph lists the transitions, and follows an edit', function(editor)
    run(editor, 'ford.pbc', vim.fn.readfile('examples/ford.pbc'), ':Surmise graph')
    editor:keys(':Surmise graph<CR>')
    editor:see('Transition system of ford.pbc')
    editor:see_in_results('70%')
    back_to_program(editor)
    steps.replace(editor, { line = 10, old = '0.7, false: 0.3', new = '0.6, false: 0.4' })
    editor:see_in_results('60%')
  end)
end
