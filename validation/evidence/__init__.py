"""What checks each method."""
