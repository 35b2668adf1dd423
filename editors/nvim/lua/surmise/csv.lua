--- Answers as one table for a spreadsheet, in the columns of `surmise run --format csv`.
local M = {}

local COLUMNS = { 'answer', 'value', 'rank', 'probability', 'exact', 'low', 'high', 'given', 'utility', 'evidence' }

--- The shortest text that reads back as the same number.
---@param number number
---@return string
local function exactly(number)
  for digits = 15, 16 do
    local text = ('%.' .. digits .. 'g'):format(number)
    if tonumber(text) == number then
      return text
    end
  end
  return ('%.17g'):format(number)
end

--- Text that a spreadsheet would run as a formula gets an apostrophe before it.
---@param cell string|number|nil
---@return string
local function field(cell)
  if type(cell) ~= 'string' then
    return cell and exactly(cell) or ''
  end
  local is_negative_number = cell:find('^%-%d[%d.e+-]*$') and tonumber(cell)
  local acts = cell:find('^[\t\r]') or cell:find('^%s*[=+@-]')
  local text = acts and not is_negative_number and "'" .. cell or cell
  return text:find('[",;\t\r\n]') and '"' .. text:gsub('"', '""') .. '"' or text
end

--- Every row with all its digits, in the columns that some row fills.
---@param answers surmise.Answer[]
---@return string
function M.of(answers)
  local records, filled = {}, {}
  for _, answer in ipairs(answers) do
    for _, row in ipairs(answer.rows) do
      local bounds = row.bounds or {}
      local rest = { answer = answer.name, low = bounds[1], high = bounds[2] }
      local record = vim.tbl_extend('keep', rest, row, answer.facts)
      for name in pairs(record) do
        filled[name] = true
      end
      table.insert(records, record)
    end
  end
  local columns = vim.tbl_filter(function(name)
    return filled[name] == true
  end, COLUMNS)
  local lines = { table.concat(columns, ',') }
  for _, record in ipairs(records) do
    local fields = vim.tbl_map(function(name)
      return field(record[name])
    end, columns)
    table.insert(lines, table.concat(fields, ','))
  end
  return table.concat(lines, '\n') .. '\n'
end

return M
