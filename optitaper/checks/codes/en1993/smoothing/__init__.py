"""How a search sees EN 1993: without the code's steps, and with its corners rounded on the safe side.

No verdict rests on anything here but `averages`.
"""
