# Prefix minus binds looser: - a - b is - (a - b).
# The same language as minus-tighter.g, with the two rules the other way round.
negation   -> - negation | difference
difference -> difference - id | id
