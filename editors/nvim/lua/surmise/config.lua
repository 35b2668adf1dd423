local M = {}

---@class surmise.Config
---@field cmd string[] The command that starts the server.
---@field hints boolean Show results beside the lines.
---@field lenses boolean Show the Run, Explain and Learn lenses.
---@field diagnostic_text boolean Show diagnostics' messages beside their lines.
---@field window 'float'|'split' Where results open.
---@field settings table<string, any> The server's settings.

---@class surmise.Options
---@field cmd? string[]
---@field hints? boolean
---@field lenses? boolean
---@field diagnostic_text? boolean
---@field window? 'float'|'split'
---@field settings? table<string, any>

---@type surmise.Config
local DEFAULTS = {
  cmd = { 'surmise', 'lsp' },
  hints = true,
  lenses = true,
  diagnostic_text = true,
  window = 'float',
  -- A plain `{}` would be sent as a JSON array.
  settings = vim.empty_dict(),
}

local current = DEFAULTS

---@return surmise.Config
function M.get()
  return current
end

---@param options surmise.Options
function M.set(options)
  local chosen = vim.deepcopy(DEFAULTS)
  for name, value in pairs(options) do
    local expected = type(DEFAULTS[name])
    if expected == 'nil' then
      error(('surmise: there is no option `%s`; see :help surmise-options'):format(name), 0)
    elseif type(value) ~= expected then
      error(('surmise: `%s` must be a %s, not a %s'):format(name, expected, type(value)), 0)
    end
    if not vim.deep_equal(value, {}) then
      chosen[name] = value
    end
  end
  if not vim.list_contains({ 'float', 'split' }, chosen.window) then
    error(("surmise: `window` must be 'float' or 'split', not '%s'"):format(chosen.window), 0)
  end
  current = chosen
end

return M
