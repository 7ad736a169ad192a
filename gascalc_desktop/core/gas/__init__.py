"""One gas: composition, compressibility, heating value and viscosity."""
