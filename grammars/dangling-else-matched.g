# The textbook cure for the dangling else.
# Between then and else only a matched statement may stand, so each else has one owner.
# This is unambiguous, and still not LL(k) for any k: for a predictive parser, keep
# the grammar of dangling-else.g and settle its conflict with %prefer.
stmt      -> matched | unmatched
matched   -> if cond then matched else matched
           | other
unmatched -> if cond then stmt
           | if cond then matched else unmatched
