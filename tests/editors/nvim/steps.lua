--- What each step of ../scenarios/*.json does in Neovim.
local steps = {}

local ERRORS = 'vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })'

function steps.seeHint(editor, step)
  editor:see(step.text, step.line)
end

steps.seeCode = steps.seeHint

function steps.replace(editor, step)
  editor:move_to(step.line, step.old)
  editor:keys(('%ds%s<Esc>'):format(vim.fn.strchars(step.old), (step.new:gsub('<', '<lt>'))))
end

function steps.typeLine(editor, step)
  editor:keys(('%dGo%s<Esc>'):format(step.after, (step.text:gsub('<', '<lt>'))))
end

function steps.hover(editor, step)
  editor:move_to(step.line, step.word)
  editor:keys('K')
  editor:see_in_float(step.text or '')
  for _, row in ipairs(step.rows) do
    editor:see_in_float(('| %s |'):format(table.concat(row, ' | ')))
  end
  editor:keys('$')
  editor:wait_until('#vim.api.nvim_list_wins() == 1')
end

--- Makes each of the next lists of choices pick its first entry that has the next label, as a user would.
local function choose_next(editor, ...)
  editor:lua([[
    local wanted = { ... }
    vim.ui.select = function(choices, options, choose)
      local label = table.remove(wanted, 1)
      local labels = vim.tbl_map(options.format_item, choices)
      for index, text in ipairs(labels) do
        if text:find(label, 1, true) then
          return choose(choices[index], index)
        end
      end
      error(('%s is not among %s'):format(label, vim.inspect(labels)))
    end
  ]], ...)
end

function steps.runLens(editor, step)
  editor:see(step.title or 'Run', step.line)
  editor:command(tostring(step.line))
  choose_next(editor, step.title or 'Run')
  editor:lua('vim.lsp.codelens.run()')
end

local function row_lines(rows, separator)
  return table.concat(vim.tbl_map(function(row)
    return ' ' .. table.concat(row, separator or ' ')
  end, rows), '\n')
end

function steps.seeRows(editor, step)
  editor:see_in_results(row_lines(step.rows, ' rank '))
end

--- Closes the window afterwards, so that the cursor is in the program again.
function steps.seeDistribution(editor, step)
  editor:see_in_results(('%s distribution\n%s\n'):format(step.name, row_lines(step.rows)))
  editor:command('Surmise close')
end

function steps.seeAnswer(editor, step)
  local rows = row_lines(step.rows, step.kind == 'policy' and ' -> ' or ' ')
  editor:see_in_results(('%s %s\n%s\n'):format(step.name, step.kind, rows))
  for name, figure in pairs(step.facts) do
    editor:see_in_results(('%s: %s'):format(name, figure))
  end
  editor:command('Surmise close')
end

function steps.seeSteps(editor, step)
  local lines = vim.tbl_map(function(row)
    return (' %s %s'):format(row[1], table.concat(row, '\n ', 2):gsub(': ', ' '))
  end, step.rows)
  editor:see_in_results(step.name)
  editor:see_in_results(('\n%s\n steps: %s'):format(table.concat(lines, '\n'), step.steps))
  editor:command('Surmise close')
end

function steps.seeError(editor, step)
  local found
  editor:wait(step.code, function()
    found = vim.iter(editor:lua('return ' .. ERRORS)):find(function(diagnostic)
      return diagnostic.code == step.code and diagnostic.lnum + 1 == step.line
    end)
    return found
  end)
  editor:see(vim.split(found.message, '\n')[1]:sub(1, 20), step.line)
end

function steps.seeNoErrors(editor)
  editor:wait_until(('#%s == 0'):format(ERRORS))
end

function steps.applyFix(editor, step)
  editor:move_to(step.line, step.word)
  editor:lua([[
    vim.ui.select = function(choices, options, choose)
      vim.g.first_fix = options.format_item(choices[1])
      choose(choices[1], 1)
    end
    vim.lsp.buf.code_action()
  ]])
  editor:wait_until('vim.g.first_fix')
  local title = editor:lua('return vim.g.first_fix')
  assert(vim.startswith(title, step.title), 'the first fix is ' .. title)
end

--- By the lens on `line`. An outcome that has no row is `typed` into the command.
function steps.explain(editor, step)
  editor:see('Explain', step.line)
  if step.typed then
    return editor:keys((':Surmise explain %s<CR>'):format(step.value))
  end
  editor:command(tostring(step.line))
  choose_next(editor, 'Explain', step.value)
  editor:lua('vim.lsp.codelens.run()')
end

function steps.seeExplanation(editor, step)
  editor:see_in_results(step.title)
  local all = editor:results()
  assert(all[#all]:gsub('\n', ' '):find(step.summary, 1, true), all[#all])
  for _, mark in ipairs(step.marks) do
    editor:see(mark.text, mark.line)
  end
end

function steps.dismissExplanation(editor)
  editor:keys('<Esc>')
  editor:see_no('Why ')
  editor:see_no(' 1. ')
end

--- The selected `text`, or else `expression` with the cursor before it.
function steps.evaluate(editor, step)
  editor:move_to(step.line, step.text)
  local selection = step.expression and '' or 'v' .. ('l'):rep(vim.fn.strchars(step.text) - 1)
  editor:keys(('%s:Surmise evaluate %s<CR>'):format(selection, ((step.expression or ''):gsub('<', '<lt>'))))
  editor:wait_until('vim.bo.filetype == "surmise-results"')
  editor:keys('1<C-W>w')
end

function steps.seeTable(editor, step)
  editor:wait('the table of ' .. step.name, function()
    local all = editor:results()
    local rows = ('\n' .. (all[#all] or '')):gsub(' %d+/%d+\n', '\n'):match(vim.pesc(step.name) .. ' %a+\n(.*)')
    return rows and vim.startswith(rows, row_lines(step.rows) .. '\n')
  end)
end

function steps.rename(editor, step)
  editor:move_to(step.line, step.word)
  editor:lua('vim.lsp.buf.rename(...)', step.to)
end

function steps.format(editor)
  editor:lua('vim.lsp.buf.format({ async = true })')
end

function steps.pinResult(editor, step)
  editor:move_to(step.line, step.word)
  choose_next(editor, 'Pin')
  editor:lua('vim.lsp.buf.code_action()')
end

return steps
