local steps = require('steps')

local function kind_at(editor, column)
  local group = editor:lua([[
    -- Vim goes on from its last look, even after the line has changed, unless it has to go back.
    vim.fn.synID(1, #vim.fn.getline(1), 1)
    vim.fn.synID(1, 1, 1)
    local id = vim.fn.synID(1, ..., 1)
    return id == 0 and 'plain' or vim.fn.synIDattr(id, 'name'):sub(#vim.bo.filetype + 1)
  ]], column)
  return group:lower()
end

local function language_tests(test, id, language)
  for _, scenario in ipairs(language.scenarios) do
    test(id .. ': ' .. scenario.name, function(editor)
      editor:open(language.file, scenario.text)
      for _, step in ipairs(scenario.steps) do
        steps[step['do']](editor, step)
      end
    end)
  end

  test(id .. ': tokens are highlighted by kind', function(editor)
    for _, sample in ipairs(language.highlighting) do
      editor:open(language.file, { sample.line })
      for token, kind in pairs(sample.tokens) do
        local found = kind_at(editor, (sample.line:find(token, 1, true)))
        assert(found == kind, ('%s is %s, not %s'):format(token, found, kind))
      end
    end
  end)

  test(id .. ': gcc comments a line out', function(editor)
    editor:open(language.file, { 'x' })
    editor:keys('gcc')
    editor:see(language.comment, 1)
  end)
end

return function(test)
  for _, file in ipairs(vim.fn.glob('tests/editors/scenarios/*.json', false, true)) do
    language_tests(test, vim.fn.fnamemodify(file, ':t:r'), vim.json.decode(vim.fn.readblob(file)))
  end
end
