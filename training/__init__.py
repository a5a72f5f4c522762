"""Fitting the lookahead, training the policy, evaluation and ablation."""
