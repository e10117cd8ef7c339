"""The best measurements of any game, and the proof that they are best.

A rule φ is a guess for each hint, and has an operator Ē(φ). The optimum of a game is the least
trace of a matrix Y that is at least as large as every Ē(φ). That Y is the certificate. The section
"Method" of docs/games.md explains this. Read the files in this order:

    solution.py     the whole route, from a game to a Solution
    rules.py        the rules that can ever be best, and their operators
    optimum.py      which few of those matter, and how ties are settled
    sdp.py          Y and the effects, for a short list of operators
    outcomes.py     from raw effects to a few outcomes with names
    certificate.py  an independent check of Y

In optimum.py and sdp.py, `y` is the matrix Y, `x` an effect and S a slack, as is usual for such
programs. They are not the answer, the input and the hint of core/.
"""
