"""Is there a break, whatever the memory?"""
