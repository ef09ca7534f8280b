# Backtracking into a rule that has succeeded.
S -> r P d
P -> m | m n
