"""How many small mistakes in the source the tests would catch."""
