# A policy that sets every lever. Only algorithm=probing trains it.
hidden: [32]
heats: []
# What changes slowly. A probe records the run at only a few points.
sees: [progress, budget, forecast_share, horizon_share, whole_period, nurses, weeks, shifts, load,
       hard_cover, contrast, counts, hard_counts, uneven_counts, soft_runs, pricings, cost, price]
