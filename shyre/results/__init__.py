"""What a prediction gives."""
