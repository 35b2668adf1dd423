//! CRPPL: recursive probabilistic programs with nested conditioning.
