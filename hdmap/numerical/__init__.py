"""The parts that need NumPy: vectorised value iteration and simulation."""
