"""Success on average, with one-sided error or with zero error. docs/models.md defines them."""
