# Two dead ends for a backtracking parser.
S -> b a b | b A
A -> d | c A
