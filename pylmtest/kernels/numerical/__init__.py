"""General numerical methods: roots, minima, integrals, interpolation and detrending."""
