"""The pricing problem of column generation: one nurse's cheapest rows, under all her rules.

It is a shortest path with resource constraints (Irnich and Desaulniers, 2005), solved in 4 stages:

    counters     each count's totals that still need telling apart, day by day
    graph        the states of her first automaton that a cheap enough row can pass
    cost_to_go   a backward pass over those and a few counts; the other counts have multipliers
    labelling    a forward beam search over everything, which that cost-to-go guides and prunes

Whatever the beam leaves out has a known least cost, so the answer always comes with a true bound.
"""
