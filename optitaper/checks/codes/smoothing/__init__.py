"""How a search sees a design code's rules: as constraints that are finite and continuous in the design.

No verdict rests on anything here. Each code adds a `smoothing` of its own.
"""
