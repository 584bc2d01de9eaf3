"""What a trained model is: its pipeline, its file, how far to trust it, and the bundled ones."""
