"""Putting witnesses into words and into JSON, where several measures do that alike."""
