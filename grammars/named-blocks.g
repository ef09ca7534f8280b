# A conflict that two tokens of lookahead decide.
# ID both starts a statement and follows the list.
stmtList -> ε | stmt stmtList
stmt     -> assign | block
assign   -> ID = ID ;
block    -> beginof ID stmtList ID ends
