# Prefix minus binds tighter: - a - b is (- a) - b.
# `A -> - A | A - id | id` is ambiguous. Giving each minus a rule of its own settles
# it: the rule further from the start binds tighter. `ll1-tui fix` makes this LL(1).
difference -> difference - id | negation
negation   -> - negation | id
