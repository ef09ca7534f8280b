# n zeros, then n ones: a common prefix.
S -> 0 S 1 | 0 1
