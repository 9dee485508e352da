"""The generators of the tables of limit laws that the package ships."""
