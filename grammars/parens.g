# Balanced parentheses, and an explicit end marker.
S -> B EOF
B -> ε | ( B ) B
