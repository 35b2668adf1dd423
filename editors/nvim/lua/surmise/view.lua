--- One window of results. It keeps its answer up to date with the program, unless it is pinned.
local config = require('surmise.config')
local marks = require('surmise.marks')
local report = require('surmise.report')
local request = require('surmise.request')
local source = require('surmise.source')
local Window = require('surmise.window')

--- How long the typing must pause before the question is asked again.
local PAUSE_MS = 200
--- An update that takes longer is announced.
local PATIENCE_MS = 600
local FIRST_ROWS = 200
local TITLES = { run = 'Results of %s', evaluate = 'Expression in %s', graph = 'Transition system of %s' }

---@class surmise.View
---@field window surmise.Window
---@field pinned boolean
---@field call surmise.Call
---@field reply surmise.Reply
---@field style surmise.Style
---@field private name string
---@field private edition integer How many replies it has shown.
---@field private is_outdated boolean Whether the program has changed since the reply.
---@field private staleness? string Why the reply is not brought up to date.
---@field private anchors table<string, integer?> By the start of a range in the reply, where that is now.
---@field private selection? integer The anchor of an evaluated expression.
---@field private stop_watching fun()
---@field private stop_updating fun()
local View = {}
View.__index = View

local function nothing() end

---@param range lsp.Range
---@return string
local function anchor_key(range)
  return ('%d:%d'):format(range.start.line, range.start.character)
end

--- `on_close` is called however its window is closed.
---@param on_close fun(view: surmise.View)
---@return surmise.View
function View.new(on_close)
  local self = setmetatable({ pinned = false, anchors = {}, stop_watching = nothing, stop_updating = nothing }, View)
  self.edition = 0
  self.style = { rows = FIRST_ROWS, by_value = false }
  self.window = Window.new(function()
    self:let_go()
    on_close(self)
  end)
  return self
end

---@private
function View:release_anchors()
  for _, anchor in pairs(self.anchors) do
    source.release(self.call.buffer, anchor)
  end
  self.anchors = {}
end

--- Ends all that ties it to its program.
---@private
function View:let_go()
  self.stop_watching()
  self.stop_updating()
  self:release_anchors()
  if self.selection then
    source.release(self.call.buffer, self.selection)
    self.selection = nil
  end
  if self.style.explanation then
    self.style.explanation = nil
    marks.clear()
  end
end

---@param call surmise.Call
---@param reply surmise.Reply
---@param is_outdated boolean
function View:show(call, reply, is_outdated)
  self:let_go()
  self.call, self.name = call, request.file_name(call.buffer)
  self.selection = call.argument.range and source.anchor(call.buffer, call.argument.range)
  self.stop_watching = source.watch(call.buffer, function()
    self.is_outdated = true
    self:follow()
  end)
  self:adopt(reply)
  self.is_outdated = is_outdated
  self:follow()
end

---@private
---@param reply surmise.Reply
function View:adopt(reply)
  self:release_anchors()
  self.reply, self.is_outdated, self.staleness = reply, false, nil
  self.edition = self.edition + 1
  self:draw()
end

function View:draw()
  local lines = report.lines(self.reply, self.style)
  for _, line in ipairs(self.is_outdated and {} or lines) do
    if line.range and not self.anchors[anchor_key(line.range)] then
      self.anchors[anchor_key(line.range)] = source.anchor(self.call.buffer, line.range)
    end
  end
  local title = TITLES[self.call.command]:format(self.name)
  if self.pinned then
    title = ('Pinned%s: %s'):format(self.is_outdated and ' before an edit' or '', self.name)
  elseif self.staleness then
    title = ('Stale: %s'):format(self.staleness)
  end
  self.window:draw(lines, self.staleness ~= nil and not self.pinned)
  self.window:set_title(title)
end

---@private
---@param reason string
function View:mark_stale(reason)
  if self.staleness ~= reason then
    self.staleness = reason
    self:draw()
  end
end

--- The call, with its range where that is now.
---@return surmise.Call
function View:question()
  local call = vim.deepcopy(self.call)
  call.argument.range = self.selection and source.locate(call.buffer, self.selection) or call.argument.range
  return call
end

--- To be called when the program, the pin or the settings have changed.
function View:follow()
  self.stop_updating()
  if not self.is_outdated then
    return
  elseif not vim.api.nvim_buf_is_loaded(self.call.buffer) then
    self:mark_stale('the program is closed')
  elseif self.pinned or vim.tbl_get(config.get().settings, 'live', 'enabled') == false then
    self:mark_stale('the program has changed; r runs it')
  else
    self:schedule_update()
  end
end

---@private
function View:schedule_update()
  local is_over, cancel = false, nothing
  self.stop_updating = function()
    is_over = true
    cancel()
  end
  vim.defer_fn(function()
    cancel = is_over and nothing or self:update()
  end, PAUSE_MS)
  vim.defer_fn(function()
    if not is_over and not self.staleness then
      self:mark_stale('updating…')
    end
  end, PAUSE_MS + PATIENCE_MS)
end

--- Gives the function that cancels it.
---@private
---@return fun()
function View:update()
  ---@param reply surmise.Reply
  ---@return boolean
  local function has_result(reply)
    return type(reply.graph) == 'table' or #reply.answers > 0
  end
  local call = self:question()
  call.argument.live = true
  return request.send(call, function(reply)
    self.stop_updating()
    local failure = not has_result(reply) and has_result(self.reply) and request.first_error(reply)
    if failure then
      self:mark_stale(failure)
    else
      self:adopt(reply)
    end
  end, function(reason)
    self.stop_updating()
    self:mark_stale(reason)
  end)
end

--- A pinned float becomes a split, to make room for the next run.
function View:toggle_pin()
  self.pinned = not self.pinned
  if self.pinned and self.window:is_float() then
    self.window:open('split')
  end
  self:draw()
  self:follow()
end

---@param range lsp.Range
function View:go_to(range)
  local buffer = self.call.buffer
  if not vim.api.nvim_buf_is_loaded(buffer) then
    request.show_status('The program is closed.')
    return
  end
  local anchor = self.anchors[anchor_key(range)]
  local row, column = source.to_bytes(buffer, (anchor and source.locate(buffer, anchor) or range).start)
  self.window:leave_for(buffer)
  vim.cmd("normal! m'")
  vim.api.nvim_win_set_cursor(0, { row + 1, column })
  vim.cmd('normal! zv')
end

---@param outcome surmise.Outcome
function View:explain(outcome)
  local call = self.call
  if call.command ~= 'run' then
    request.show_status("Only a program's outcomes can be explained, not an expression's.")
    return
  elseif self.is_outdated then
    request.show_status('The program has changed since this result; r runs it again.')
    return
  end
  local asked, edition = call.argument, self.edition
  local argument = { show = asked.show, query = asked.query, set = asked.set, learn = asked.learn }
  argument = vim.tbl_extend('force', argument, outcome)
  request.await({ buffer = call.buffer, command = 'explain', argument = argument }, function(explained)
    local explanation = explained.explanation
    if self.edition ~= edition or self.is_outdated or not vim.api.nvim_buf_is_valid(self.window.buffer) then
      request.show_status('The results changed before the explanation was ready.')
      return
    elseif type(explanation) ~= 'table' then
      local reason = request.first_error(explained) or vim.trim(explained.text)
      vim.notify(('Surmise could not explain %s: %s'):format(outcome.value, reason), vim.log.levels.WARN)
      return
    end
    marks.show(call.buffer, explanation.steps, function()
      if self.style.explanation then
        self.style.explanation = nil
        self:draw()
      end
    end)
    self.style.explanation = explanation
    self:draw()
    self.window:reveal_top()
  end)
end

return View
