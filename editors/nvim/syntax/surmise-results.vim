if exists('b:current_syntax')
  finish
endif

syntax match surmiseResultsHeading '^Rank\s\+Outcome$'
syntax match surmiseResultsHeading '\v^%(policy|estimate) \w+$'
syntax match surmiseResultsHeading '\v^ +probability +step +%(actions|what holds)$'
syntax match surmiseResultsError '^error\[[a-z-]\+\]'
syntax match surmiseResultsWarning '^warning\[[a-z-]\+\]'
syntax match surmiseResultsInfo '\v^%(info|note|hint|help)\[[a-z-]+\]'

highlight default link surmiseResultsHeading Title
highlight default link surmiseResultsError DiagnosticError
highlight default link surmiseResultsWarning DiagnosticWarn
highlight default link surmiseResultsInfo DiagnosticInfo

let b:current_syntax = 'surmise-results'
