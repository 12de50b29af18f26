"""What is known of one function: its measures and bounds, from the atlas, the store or a study."""
