"""Lower bounds and proofs, by branch, cut and price. docs/bounds.md explains the method."""
