local M = {}

local LINKS = {
  SurmiseHeading = 'Title',
  SurmiseNote = 'Comment',
  SurmiseFigure = 'Number',
  SurmiseBar = 'DiagnosticInfo',
  SurmiseStale = 'Comment',
  SurmiseStep = 'DiagnosticInfo',
  SurmiseStepPlace = 'DiagnosticUnderlineInfo',
  SurmiseViolation = 'DiagnosticError',
  SurmiseViolationPlace = 'DiagnosticUnderlineError',
  SurmiseUnreached = 'DiagnosticUnnecessary',
}

--- Default links give way to a user's own, and outlast a change of colour scheme.
function M.define()
  for group, link in pairs(LINKS) do
    vim.api.nvim_set_hl(0, group, { link = link, default = true })
  end
end

return M
