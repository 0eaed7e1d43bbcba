"""The parts of the thorough method, which search among whole sets and not pick by pick."""
