--- Numbers as people read them. Rounding never makes the unlikely impossible or the likely certain.
local M = {}

--- As many significant digits as a double is sure to hold.
local MOST_DIGITS = 15
local BAR_CELLS = 12
local EIGHTHS = { '▏', '▎', '▍', '▌', '▋', '▊', '▉' }

---@return integer
local function wanted_digits()
  local digits = tonumber(require('surmise.config').get().settings.digits) or 3
  return math.floor(math.max(1, math.min(digits, MOST_DIGITS)))
end

--- A whole part keeps all its digits.
---@param number number
---@param digits integer
---@return number rounded
---@return number last_place
local function round(number, digits)
  local exponent = number == 0 and 0 or math.floor(math.log10(math.abs(number)))
  local kept = math.min(math.max(digits, exponent + 1), MOST_DIGITS)
  return tonumber(('%.' .. (kept - 1) .. 'e'):format(number)) or number, 10 ^ (exponent + 1 - kept)
end

---@param number number
---@return string
local function plain(number)
  return (('%.15g'):format(number):gsub('e%+?(%-?)0*', 'e%1'))
end

---@param number number
---@return string
function M.decimal(number)
  return plain((round(number, wanted_digits())))
end

--- Only 0 gives `0%`, and only 1 gives `100%`.
---@param probability number
---@return string
function M.percent(probability)
  for digits = wanted_digits(), MOST_DIGITS do
    local rounded = round(probability * 100, digits)
    if rounded < 100 or probability >= 1 then
      return plain(rounded) .. '%'
    end
  end
  return 'almost 100%'
end

--- Rounded outwards. Bounds that round alike give one figure, unless it would pass for impossible or certain.
---@param bounds [number, number]
---@return string
local function interval(bounds)
  local low, low_place = round(bounds[1] * 100, wanted_digits())
  local high, high_place = round(bounds[2] * 100, wanted_digits())
  if low == high and low > 0 and high < 100 then
    return ('≈%s%%'):format(plain(low))
  end
  local noise = 1 + 2 ^ -52
  low = low > bounds[1] * 100 * noise and low - low_place or low
  high = high * noise < bounds[2] * 100 and high + high_place or high
  return ('%s%%–%s%%'):format(plain(low), plain(high))
end

--- A row's rank or probability, in words that need no heading.
---@param row surmise.Row
---@return string
function M.weight(row)
  if row.rank then
    return ('rank %d'):format(row.rank)
  end
  return row.bounds and interval(row.bounds) or row.probability and M.percent(row.probability) or ''
end

--- Ranks have no scale of their own; this one is that of the bars in a hover.
---@param row surmise.Row
---@return string
function M.bar(row)
  local share = row.rank and 1 / (row.rank + 1) or row.probability or 0
  local eighths = share > 0 and math.max(1, math.floor(share * BAR_CELLS * 8 + 0.5)) or 0
  return ('█'):rep(math.floor(eighths / 8)) .. (EIGHTHS[eighths % 8] or '')
end

return M
