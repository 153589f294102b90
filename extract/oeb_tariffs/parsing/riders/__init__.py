"""The riders of a handbook, and the one-time adjustments filed with it."""
