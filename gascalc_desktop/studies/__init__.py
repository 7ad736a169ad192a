"""Many answers at once, for any calculation: batches, sweeps, comparisons and uncertainty."""
