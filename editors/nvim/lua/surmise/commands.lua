--- The subcommands of `:Surmise`.
local M = {}

---@type table<string, fun()?>
local SUBCOMMANDS = {
  cancel = require('surmise.run').cancel,
  learn = require('surmise.run').learn,
  restart = require('surmise.client').restart,
  run = require('surmise.run').current_buffer,
}

---@param typed string
---@return string[]
function M.complete(typed)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, typed)
  end, vim.tbl_keys(SUBCOMMANDS))
  table.sort(names)
  return names
end

---@param name string
function M.execute(name)
  local subcommand = SUBCOMMANDS[vim.trim(name)]
  if subcommand then
    subcommand()
  else
    local known = table.concat(M.complete(''), ', ')
    vim.notify(('Surmise has no command `%s`. It has: %s.'):format(name, known), vim.log.levels.WARN)
  end
end

return M
