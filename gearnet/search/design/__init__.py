"""The search for tooth counts.

The modules follow the way of a request:

    find, catalogue             the verb `design`, with a template and without
    specification               what is asked for, with `choices`, `stock`, `relations`, `target`
    formula                     the ratio in symbols
    problem                     cuts the train into `pieces`, and lists the `variables` and tests
    plan                        builds `tables` where they help, and picks a method
    enumeration                 the method for any train, with `steps`, `linear` and `narrowing`
    series, products            faster methods for ratios that multiply
    judging                     the rules of `check` on arrays, with `modules` and `shifts`
    losses                      efficiencies on arrays
    search                      counts the designs, and lists enough of them to find the best
    ranking, symmetry           keep the best, each once
    listing                     puts the parts of the best together
    results, building           the answer, and its trains
    dead_ends                   why there is none
"""
