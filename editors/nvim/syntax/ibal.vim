if exists('b:current_syntax')
  finish
endif

syntax keyword ibalKeyword obs observe param params decide choose from given reward discount
syntax keyword ibalKeyword if then else case of error let in private type data fun lambda fix
syntax keyword ibalFunction flip uniform dist pdist
syntax keyword ibalBoolean true false

" A field may be spelt like a keyword, as in `model.obs`.
syntax match ibalField '\.[a-z_]\w*' transparent contains=NONE
" Where two matches start at one place, the later one wins.
syntax match ibalOperator '\.\.\|[-+*/%<>=!|&~#]'
syntax match ibalFunction '\<[a-z_]\w*\ze\s*('
syntax match ibalType '\<\u\w*'
syntax match ibalNumber '\v<\d+%(\.\d+)?%([eE][-+]?\d+)?'
syntax match ibalComment '//.*' contains=@Spell
syntax match ibalString "'\w\+"
syntax match ibalEscape '\\["\\]' contained
syntax region ibalString start='"' end='"' end='$' contains=ibalEscape

highlight default link ibalBoolean Boolean
highlight default link ibalComment Comment
highlight default link ibalEscape SpecialChar
highlight default link ibalFunction Function
highlight default link ibalKeyword Keyword
highlight default link ibalNumber Number
highlight default link ibalOperator Operator
highlight default link ibalString String
highlight default link ibalType Type

let b:current_syntax = 'ibal'
