# FIRST sets that feed each other.
S -> X | Y
X -> b | S Y
Y -> Z X b | Y b
Z -> ε | a
