"""The user's store: results, certificates, kept functions and settings."""
