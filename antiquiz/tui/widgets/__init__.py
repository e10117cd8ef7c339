"""The parts that screens are made of. Each shows what it is given, and owns no rule."""
