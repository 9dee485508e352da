"""The generators of the tables of limit distributions that the package ships."""
