"""Problems whose queries ask other questions than one bit, and their translation to bits."""
