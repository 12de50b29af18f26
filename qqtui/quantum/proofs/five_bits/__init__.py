"""A fast search for certificates on five bits. Nothing here is trusted."""
