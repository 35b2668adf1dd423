if exists('b:current_syntax')
  finish
endif

" Where two matches start at one place, the later one wins.
syntax match rankplOperator '\.\.\.\|[-+*/%<>=!&|^?:$]'
syntax match rankplKeyword '<<\|>>'
syntax match rankplNumber '\<\d\+'
syntax match rankplFunction '\<\a\w*\ze\s*('
syntax match rankplKeyword '\v<%(obs%(erve)?%(-[ljLJ])?|OBS%(ERVE)?%(-[LJ])?)>'
syntax match rankplKeyword '\v<%(print%(-ranking)?|PRINT%(-RANKING)?|assert%(-ranked)?|ASSERT%(-RANKED)?)>'
syntax match rankplComment '#.*' contains=@Spell
syntax match rankplEscape '\\\_.' contained
syntax region rankplString start='"' skip='\\\_.' end='"' end='$' contains=rankplEscape
syntax region rankplString start='[“”]' skip='\\\_.' end='[“”]' end='$' contains=rankplEscape

syntax keyword rankplBoolean true false TRUE FALSE
syntax keyword rankplKeyword currentRank
for s:word in split('define if then else while do for in return break skip'
      \ .. ' normally nrm exceptionally exc either or block reset cut infer currentrank')
  execute 'syntax keyword rankplKeyword' s:word toupper(s:word)
endfor

highlight default link rankplBoolean Boolean
highlight default link rankplComment Comment
highlight default link rankplEscape SpecialChar
highlight default link rankplFunction Function
highlight default link rankplKeyword Keyword
highlight default link rankplNumber Number
highlight default link rankplOperator Operator
highlight default link rankplString String

let b:current_syntax = 'rankpl'
