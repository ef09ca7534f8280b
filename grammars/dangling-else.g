# The dangling else: a real ambiguity.
# i is if, t is then, e is else. `%prefer S' -> e S` settles it.
S  -> i E t S S' | a
S' -> e S | ε
E  -> b
