# For model=tactics.
hidden: [16]
heats: []
sees: null
