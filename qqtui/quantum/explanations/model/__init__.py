"""What an explanation is made of: exact amplitudes, polynomials and terms."""
