"""The rules on each nurse's own row, in two models behind one `interface`.

`bits` is the faster, and can fork into futures, but takes only short windows with limits on runs.
`tables` takes any rules and any period. Each has a `layout`, a `cost`, `moves` and a `planner`.
"""
