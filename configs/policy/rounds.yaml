# A policy of moves for the rounds among a ward's methods. It needs environment.methods=true.
hidden: [32]
heats: []
sees: [progress, budget, nurses, weeks, shifts, load, hard_cover, contrast, counts, hard_counts,
       uneven_counts, soft_runs, pricings, cost, price, done, sweep, tiers, infeasible, light_cost,
       heavy_cost, cover_cost, wish_cost, refused]
