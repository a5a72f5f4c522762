defaults:
  - default

sees: [progress, budget]
