if exists('b:current_syntax')
  finish
endif

syntax keyword crpplKeyword query observe if then else while do return skip abort const
syntax keyword crpplType int rat bool string void
syntax keyword crpplBoolean true false

" Where two matches start at one place, the later one wins.
syntax match crpplOperator ':=\|&&\|||\|[-+*/%<>=!]'
syntax match crpplFunction '\<\h\w*\ze\s*('
" 1//3 is a fraction, not a number before a comment.
syntax match crpplNumber '\v<\d+%(//\d+|%(\.\d+)?%([eE][-+]?\d+)?)'
syntax match crpplComment '//.*' contains=@Spell
syntax region crpplComment start='/\*' end='\*/' contains=@Spell
syntax match crpplEscape '\\["\\]' contained
syntax region crpplString start='"' end='"' end='$' contains=crpplEscape
syntax sync minlines=200

highlight default link crpplBoolean Boolean
highlight default link crpplComment Comment
highlight default link crpplEscape SpecialChar
highlight default link crpplFunction Function
highlight default link crpplKeyword Keyword
highlight default link crpplNumber Number
highlight default link crpplOperator Operator
highlight default link crpplString String
highlight default link crpplType Type

let b:current_syntax = 'crppl'
