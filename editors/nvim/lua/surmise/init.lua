local M = {}

--- Changes the defaults. Calling it is optional; all but `cmd` apply at once.
---@param options? surmise.Options
function M.setup(options)
  require('surmise.config').set(options or {})
  require('surmise.marks').clear()
  require('surmise.client').apply_settings()
  require('surmise.results').apply_settings()
end

return M
