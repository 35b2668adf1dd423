if exists('b:current_syntax')
  finish
endif

syntax keyword pbcKeyword caused caused_ab causes may cause default exogenous inertial nonexecutable
syntax keyword pbcKeyword constraint impossible never always noconcurrency initially
syntax keyword pbcKeyword if ifcons after where abs by mod not of
syntax keyword pbcType simpleFluent inertialFluent abnormalFluent sdFluent exogenousAction boolean
syntax keyword pbcBoolean true false none noaction

" Where two matches start at one place, the later one wins.
syntax match pbcOperator '[-+*/\\<>=!|&~@]\|\.\.'
syntax match pbcFunction '\<\h\w*\ze('
syntax match pbcNumber '\v<\d+%(\.\d+)?|#\d+'
" These words are free as names, so only their place makes them special.
syntax match pbcKeyword '\v:-\s*%(sorts|objects|variables|constants|macros|query|show|hide)>'
syntax match pbcKeyword '\v<%(label|top|threshold|probability|plan|distribution)\ze\s*::%(\s*%(\w+Fluent|\w*[aA]ction|\w*pf)>)@!'
syntax match pbcKeyword '\v<maxstep>|<%(diagnosis|history)\ze\s*%([;.]|$)'
syntax match pbcType '\v%(::\s*)@20<=%(rigid|action|attribute|pf|initpf)>'
syntax match pbcComment '%.*' contains=@Spell
syntax region pbcComment start='/\*' end='\*/' contains=@Spell
syntax sync fromstart

highlight default link pbcBoolean Boolean
highlight default link pbcComment Comment
highlight default link pbcFunction Function
highlight default link pbcKeyword Keyword
highlight default link pbcNumber Number
highlight default link pbcOperator Operator
highlight default link pbcType Type

let b:current_syntax = 'pbc'
