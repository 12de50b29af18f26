"""The whole trusted base of a proof. Nothing here searches, or solves in floating point."""
