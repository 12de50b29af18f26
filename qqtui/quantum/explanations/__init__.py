"""Exact algorithms that a person can read: a tree of questions, with short quantum leaves."""
