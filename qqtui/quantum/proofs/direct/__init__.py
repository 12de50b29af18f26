"""The search for certificates in the literal and block forms. None of it is trusted."""
