"""`formula`: the ratio and the speeds in symbols.

`symbols` names the tooth counts and the other quantities, `derivation` solves one case in them, and
`textbook` writes the answers in their usual form. `cases` holds the verb itself.
"""
