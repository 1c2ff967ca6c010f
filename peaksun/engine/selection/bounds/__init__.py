"""Lower bounds on the score of many candidates at once, so that the real checks need run on only a
few.

A bound may leave a check out: the search is then slower, and its result the same. A bound must
never count a fault that the checks would not find, or a cost that the system would not have.
"""
