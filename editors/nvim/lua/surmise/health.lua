--- `:checkhealth surmise`
local client = require('surmise.client')
local config = require('surmise.config')

local M = {}

local VERSION_TIMEOUT_MS = 10000

local function check_binary()
  local problem = client.missing_binary()
  if problem then
    vim.health.error(problem)
    return
  end
  local binary = vim.fn.exepath(config.get().cmd[1] or '')
  local result = vim.system({ binary, '--version' }, { text = true }):wait(VERSION_TIMEOUT_MS)
  if result.code == 0 then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout or ''), binary))
  else
    vim.health.error(('`%s --version` failed with status %d: %s'):format(binary, result.code, result.stderr or ''))
  end
end

local function check_filetypes()
  for extension, expected in vim.spairs(require('surmise.languages').filetype_by_extension) do
    local found = vim.filetype.match({ filename = 'program.' .. extension })
    if found == expected then
      vim.health.ok(('*.%s files are %s'):format(extension, expected))
    else
      vim.health.warn(('*.%s files get the file type %s, not %s'):format(extension, found or 'none', expected))
    end
  end
end

function M.check()
  vim.health.start('Surmise')
  check_binary()
  check_filetypes()
  vim.health.info(('Servers running: %d'):format(#client.clients()))
end

return M
