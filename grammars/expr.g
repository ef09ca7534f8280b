# Sums and products, ready for predictive parsing.
# E' and T' are the tails that removing left recursion leaves behind.
E  -> T E'
E' -> + T E' | ε
T  -> F T'
T' -> * F T' | ε
F  -> ( E ) | id
