# Operators without precedence: ambiguous.
# The %left lines tell `ll1-tui fix` how to layer them.
%left + -
%left * /

E -> E + E | E - E | E * E | E / E | ( E ) | num
