# The natural expression grammar: left recursive.
# `ll1-tui fix` turns it into the grammar of expr.g.
E -> E + T | T
T -> T * F | F
F -> ( E ) | int
