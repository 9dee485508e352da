"""Is d this value?"""
