# For model=tactics. It has so many hidden units for the tactics, and as many for the levers.
hidden: [16]
heats: []
sees: null
