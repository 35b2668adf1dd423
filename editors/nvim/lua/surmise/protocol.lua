---@meta
--- What the server's commands reply.

---@class surmise.Stretch Steps in a row that read alike.
---@field first integer
---@field last integer
---@field value string

---@class surmise.Row
---@field value string
---@field rank? integer
---@field probability? number
---@field exact? string
---@field bounds? [number, number]
---@field given? string
---@field steps? surmise.Stretch[]
---@field range? lsp.Range

---@class surmise.Answer
---@field name string
---@field kind string
---@field complete boolean
---@field more? boolean
---@field rows surmise.Row[]
---@field facts table<string, number?>
---@field range? lsp.Range

---@class surmise.Diagnostic
---@field code string
---@field severity string
---@field message string
---@field start { line: integer, column: integer } Both count from 1.

---@class surmise.Step
---@field kind string
---@field text string
---@field cost? string
---@field label string The text with its cost.
---@field range lsp.Range

---@class surmise.Outcome
---@field answer string
---@field value string

---@class surmise.Explanation : surmise.Outcome
---@field verdict string
---@field complete boolean
---@field summary string
---@field steps surmise.Step[]

---@class surmise.Reply
---@field text string
---@field diagnostics surmise.Diagnostic[]
---@field answers surmise.Answer[]
---@field printed string[]
---@field hasGraph? boolean
---@field graph? table
---@field explanation? surmise.Explanation
