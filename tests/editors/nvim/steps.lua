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

function steps.runLens(editor, step)
  editor:see(step.title or 'Run', step.line)
  editor:command(tostring(step.line))
  editor:lua('vim.lsp.codelens.run()')
end

function steps.seeRows(editor, step)
  local rows = vim.tbl_map(function(row)
    return (' %s %s'):format(row[2], row[1])
  end, step.rows)
  editor:see_in_float(table.concat(rows, '\n'))
end

--- Closes the window afterwards, so that another run can follow.
function steps.seeDistribution(editor, step)
  local lines = vim.tbl_map(function(row)
    return (' %s %s%s'):format(row[1], row[2], row[3] and (' (%s)'):format(row[3]) or '')
  end, step.rows)
  editor:see_in_float(('%s\n%s\n termination'):format(step.name, table.concat(lines, '\n')))
  editor:command('fclose')
end

function steps.seeAnswer(editor, step)
  local lines = vim.tbl_map(function(row)
    return ' ' .. table.concat(row, step.kind == 'policy' and ' -> ' or ' ')
  end, step.rows)
  editor:see_in_float(('%s %s\n%s\n'):format(step.kind, step.name, table.concat(lines, '\n')))
  for name, figure in pairs(step.facts) do
    editor:see_in_float(('%s: %s'):format(name, figure))
  end
  editor:command('fclose')
end

function steps.seeSteps(editor, step)
  local lines = vim.tbl_map(function(row)
    return ' ' .. vim.trim(table.concat(row, ' '))
  end, step.rows)
  editor:see_in_float(step.name .. '\n probability step ')
  editor:see_in_float(('\n%s\n steps: %s'):format(table.concat(lines, '\n'), step.steps))
  editor:command('fclose')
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

return steps
