# FOLLOW looks through nullable symbols.
S  -> A B
A  -> C a | ε
B  -> c B'
B' -> a A C B' | ε
C  -> b | ε
