local M = {}

--- Changes the defaults. Calling it is optional; settings reach a running server at once.
---@param options? surmise.Options
function M.setup(options)
  require('surmise.config').set(options or {})
  require('surmise.client').send_settings()
end

return M
