"""Making the checkpoints: `fit`, `tune` and `train`."""
