"""Exact arithmetic: certificates, the search for them, and their checker."""
